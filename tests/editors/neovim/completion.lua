-- Neovim's own completion menu. A script cannot wait in Insert mode, so these type into a second Neovim.

local nvim = require('harness')

--- Types `keys` in gardener.json, answers the menu with `answer`, and expects line 6 to become `expected`.
local function test_completion(name, keys, answer, expected)
  nvim.test(name, function()
    local editor = vim.fn.jobstart({ vim.v.progpath, '--clean', '--embed', '--headless', '-n' }, { rpc = true })
    local function evaluate(code, ...)
      return vim.rpcrequest(editor, 'nvim_exec_lua', code, { ... })
    end
    local function await(expression, value)
      nvim.becomes(function()
        return evaluate('return ' .. expression)
      end, value)
    end
    evaluate(nvim.recipe('### Inlay hints and completion'))
    evaluate("vim.opt.runtimepath:append(...); vim.lsp.enable('speclens')", nvim.plugin)
    evaluate("vim.o.completeopt = 'menuone,noinsert'; vim.cmd.edit('gardener.json')")
    await('#vim.diagnostic.get(0)', 2)
    vim.rpcrequest(editor, 'nvim_input', keys .. '<C-x><C-o>')
    await('vim.fn.pumvisible()', 1)
    vim.rpcrequest(editor, 'nvim_input', answer)
    await('{ vim.fn.pumvisible(), vim.trim(vim.fn.getline(6)) }', { 0, expected })
    vim.fn.jobstop(editor)
  end)
end

test_completion('a value is completed between its quotes', '/actve<CR>cwarc', '<C-y>', '"status": "archived"')
test_completion('a value is completed from its middle', '/tve<CR>i', '<C-y>', '"status": "active"')
test_completion('a member is completed with its value', '6Gcc"sta"<Left>', '<C-y>', '"status": "active"')
test_completion('a dismissed menu changes nothing', '/tve<CR>i', '<C-e>', '"status": "actve"')

nvim.finish()
