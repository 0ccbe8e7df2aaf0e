-- Neovim's own completion menu.

local nvim = require('harness')

--- Types `keys` in gardener.json, answers the menu with `answer`, and expects line 6 to become `expected`.
local function test_completion(name, keys, answer, expected)
  nvim.test(name, function()
    local editor = nvim.typist('gardener.json')
    editor.await('#vim.diagnostic.get(0)', 2)
    editor.type(keys .. '<C-x><C-o>')
    editor.await('vim.fn.pumvisible()', 1)
    editor.type(answer)
    editor.await('{ vim.fn.pumvisible(), vim.trim(vim.fn.getline(6)) }', { 0, expected })
    editor.finish()
  end)
end

test_completion('a value is completed between its quotes', '/actve<CR>cwarc', '<C-y>', '"status": "archived"')
test_completion('a value is completed from its middle', '/tve<CR>i', '<C-y>', '"status": "active"')
test_completion('a dismissed menu changes nothing', '/tve<CR>i', '<C-e>', '"status": "actve"')

nvim.test('a member is completed with a choice of values', function()
  local editor = nvim.typist('gardener.json')
  editor.complete('6Gcc"sta"<Left>', 'status')
  editor.choose('inactive')
  editor.await('vim.trim(vim.fn.getline(6))', '"status": "inactive"')
  editor.finish()
end)

nvim.finish()
