-- `:checkhealth speclens`

local M = {}

local VERSION_TIMEOUT_MS = 15000
local INSTALL_ADVICE = {
  'Run `cargo install --path . --locked` in the speclens checkout, and put ~/.cargo/bin on PATH.',
  "Or give its path: vim.lsp.config('speclens', { cmd = { '/path/to/speclens', 'server' } })",
}

---@param program string
local function check_program(program)
  if vim.fn.executable(program) == 0 then
    return vim.health.error(('`%s` was not found'):format(program), INSTALL_ADVICE)
  end
  local path = vim.fn.exepath(program)
  local has_started, process = pcall(vim.system, { path, '--version' }, { text = true })
  local version = has_started and process:wait(VERSION_TIMEOUT_MS).stdout or ''
  if vim.startswith(version, 'speclens ') then
    vim.health.ok(('%s at %s'):format(vim.trim(version), path))
  else
    vim.health.error(('%s does not answer `--version` as speclens does'):format(path), INSTALL_ADVICE)
  end
end

local function check_enabled()
  -- Early releases of 0.11 cannot tell.
  if not vim.lsp.is_enabled then
    return
  end
  if vim.lsp.is_enabled('speclens') then
    vim.health.ok('enabled')
  else
    vim.health.warn('not enabled', "Add vim.lsp.enable('speclens') to init.lua.")
  end
end

---@param filetypes string[]
local function report_clients(filetypes)
  local clients = vim.lsp.get_clients({ name = 'speclens' })
  if #clients == 0 then
    vim.health.info('not running; it starts with a file of type ' .. table.concat(filetypes, ', '))
  end
  for _, client in ipairs(clients) do
    local root = client.root_dir or 'no project folder'
    vim.health.ok(('running in %s, buffers attached: %d'):format(root, vim.tbl_count(client.attached_buffers)))
  end
end

function M.check()
  vim.health.start('speclens')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('speclens needs Neovim 0.11 or later')
  end
  local config = vim.lsp.config.speclens ---@type vim.lsp.Config
  if type(config.cmd) == 'table' then
    check_program(config.cmd[1])
  end
  check_enabled()
  report_clients(config.filetypes or {})
end

return M
