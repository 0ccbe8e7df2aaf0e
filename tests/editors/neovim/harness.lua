-- Drives Neovim through the functions that its default keys call.

local M = {}

local PATIENCE_MS = 30000

M.repository = vim.fs.normalize(vim.fs.dirname(debug.getinfo(1, 'S').source:sub(2)) .. '/../../..')
M.plugin = M.repository .. '/editors/neovim'

function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

--- Waits until `read` returns `expected`.
function M.becomes(read, expected)
  vim.wait(PATIENCE_MS, function()
    return vim.deep_equal(read(), expected)
  end, 10)
  M.equal(read(), expected)
end

--- Waits until the text that `read` returns holds `part`.
function M.shows(read, part)
  local function is_shown()
    return read():find(part, 1, true) ~= nil
  end
  assert(vim.wait(PATIENCE_MS, is_shown, 10), ('expected %q in:\n%s'):format(part, read()))
end

--- The Lua block that follows `heading` in the docs, so that what users copy is what is tested.
function M.recipe(heading)
  local docs = table.concat(vim.fn.readfile(M.repository .. '/docs/editors.md'), '\n')
  return assert(docs:match(vim.pesc(heading) .. '.-```lua\n(.-)```'))
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), '\n')
end

function M.client()
  return vim.lsp.get_clients({ name = 'speclens', bufnr = 0 })[1]
end

function M.open(name)
  vim.cmd.edit(name)
  assert(vim.wait(PATIENCE_MS, M.client, 10), 'speclens did not attach to ' .. name)
end

function M.go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V' .. text, 'c') > 0, text .. ' is not in the buffer')
end

function M.type(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'x', false)
end

--- The rules of the buffer's findings, from every namespace, so that one shown twice is listed twice.
function M.findings()
  local rules = vim.tbl_map(function(finding)
    return finding.source == 'speclens' and finding.code or finding.message
  end, vim.diagnostic.get(0))
  table.sort(rules)
  return rules
end

--- Opens the hover, and returns a function that reads its window.
function M.hover()
  vim.lsp.buf.hover()
  return function()
    local window = vim.b.lsp_floating_preview
    return window and vim.api.nvim_win_is_valid(window) and M.text(vim.api.nvim_win_get_buf(window)) or ''
  end
end

--- Chooses from the menu of code actions at the cursor.
function M.act(title)
  local offered = ''
  vim.ui.select = function(items, options, choose)
    local titles = vim.tbl_map(options.format_item, items)
    offered = table.concat(titles, '\n')
    choose(items[vim.fn.index(titles, title) + 1])
  end
  vim.lsp.buf.code_action()
  M.shows(function()
    return offered
  end, title)
end

--- A second Neovim with `file` open, as a script cannot wait in Insert mode. It has the set-up of the docs.
function M.typist(file)
  local channel = vim.fn.jobstart({ vim.v.progpath, '--clean', '--embed', '--headless', '-n' }, { rpc = true })
  local editor = {}
  function editor.evaluate(code, ...)
    return vim.rpcrequest(channel, 'nvim_exec_lua', code, { ... })
  end
  function editor.await(expression, value)
    M.becomes(function()
      return editor.evaluate('return ' .. expression)
    end, value)
  end
  function editor.text()
    return editor.evaluate("return vim.fn.join(vim.fn.getline(1, '$'), '\\n')")
  end
  --- A jump to a tab stop queues keys of its own, which must come first. A request is answered only after them.
  function editor.type(keys)
    for _, burst in ipairs(vim.split((keys:gsub('<Tab>', '\n%0\n')), '\n')) do
      vim.rpcrequest(channel, 'nvim_input', burst)
      editor.evaluate('')
    end
  end
  --- Types `keys`, opens the menu and takes `label` from it.
  function editor.complete(keys, label)
    editor.type(keys .. '<C-x><C-o>')
    editor.choose(label)
  end
  --- Takes `label` from the open menu, such as that of a tab stop's choices.
  function editor.choose(label)
    local before = editor.evaluate('return vim.g.accepted')
    editor.await("vim.fn.pumvisible() == 1 or vim.fn.getline(1, '$')", true)
    local labels = editor.evaluate('return vim.tbl_map(function(item) return item.abbr ~= "" and item.abbr or item.word end, vim.fn.complete_info().items)')
    local position = vim.fn.index(labels, label)
    assert(position >= 0, ('no %s in %s at:\n%s'):format(label, vim.inspect(labels), editor.text()))
    editor.type(('<Down>'):rep(position) .. '<C-y>')
    editor.await('vim.g.accepted', before + 1)
  end
  --- Saves the buffer, and returns what `speclens check` says of it.
  function editor.finish()
    editor.evaluate('vim.cmd.write()')
    vim.fn.jobstop(channel)
    local report = vim.system({ 'speclens', 'check', '--format', 'json', file }):wait().stdout
    return vim.json.decode(report).files[1]
  end
  editor.evaluate(M.recipe('### Inlay hints and completion'))
  editor.evaluate("vim.opt.runtimepath:append(...); vim.lsp.enable('speclens')", M.plugin)
  editor.evaluate("vim.cmd.edit(vim.fn.fnameescape(...))", file)
  editor.evaluate([[vim.g.accepted = 0; vim.cmd('autocmd CompleteDone * let g:accepted += v:event.reason == "accept"')]])
  editor.await("vim.bo.omnifunc == 'v:lua.vim.lsp.omnifunc' and #vim.lsp.get_clients({ bufnr = 0 })", 1)
  return editor
end

local function enter_new_project()
  local project, fixtures = vim.fn.tempname(), M.repository .. '/tests/editors/fixtures/'
  vim.fn.mkdir(project .. '/.git', 'p')
  for name in vim.fs.dir(fixtures) do
    assert(vim.uv.fs_copyfile(fixtures .. name, project .. '/' .. name))
  end
  vim.fn.chdir(project)
end

local function leave_project()
  vim.cmd('silent! only | silent %bwipeout!')
  vim.lsp.stop_client(vim.lsp.get_clients())
  M.becomes(function()
    return #vim.lsp.get_clients()
  end, 0)
end

local failures = 0

--- Runs `body` in a new copy of the fixtures, with a server of its own.
function M.test(name, body)
  enter_new_project()
  local has_passed, cause = xpcall(body, debug.traceback)
  io.stdout:write(has_passed and ('ok    %s\n'):format(name) or ('FAIL  %s\n%s\n'):format(name, cause))
  failures = failures + (has_passed and 0 or 1)
  leave_project()
end

-- Neovim would exit with status 0 if a test made it quit.
local early_exit = vim.api.nvim_create_autocmd('VimLeavePre', {
  callback = function()
    io.stdout:write('FAIL  Neovim quit before the last test\n')
    os.exit(1)
  end,
})

function M.finish()
  vim.api.nvim_del_autocmd(early_exit)
  vim.cmd.cquit({ count = math.min(failures, 1) })
end

return M
