-- `:checkhealth speclens`

local nvim = require('harness')

vim.opt.runtimepath:append(nvim.plugin)

local function expect_in_report(...)
  vim.cmd('silent checkhealth speclens')
  for _, line in ipairs({ ... }) do
    nvim.shows(nvim.text, line)
  end
end

nvim.test('health says how to enable speclens', function()
  expect_in_report('WARNING not enabled', "vim.lsp.enable('speclens')")
end)

nvim.test('health reports the version and the running server', function()
  vim.lsp.enable('speclens')
  nvim.open('plant.json')
  expect_in_report('OK speclens ', 'OK enabled', 'OK running in ' .. vim.fn.getcwd())
end)

nvim.test('health says how to install a missing program', function()
  vim.lsp.config('speclens', { cmd = { 'no-such-speclens', 'server' } })
  expect_in_report('ERROR `no-such-speclens` was not found', 'cargo install')
end)

nvim.test('health notices another program', function()
  vim.lsp.config('speclens', { cmd = { 'true' } })
  expect_in_report('does not answer `--version` as speclens does')
end)

nvim.finish()
