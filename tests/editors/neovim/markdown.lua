-- The documents in a Markdown page.

local nvim = require('harness')

vim.opt.runtimepath:append(nvim.plugin)
vim.lsp.enable('speclens')

nvim.test('a block in a quote is checked, explained and mended in place', function()
  nvim.open('guide.md')
  nvim.becomes(nvim.findings, { 'envelope/identity-status', 'envelope/missing-block' })
  nvim.equal(#vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN }), 2)
  nvim.go_to('{')
  nvim.shows(nvim.hover(), 'checked as `envelope`, because')
  nvim.act('Add the missing `meta`')
  nvim.becomes(nvim.findings, { 'envelope/identity-status' })
  nvim.shows(nvim.text, '\n>   "meta": {\n>     "schemaVersion"')
end)

nvim.test('the prose of a page is left to others', function()
  nvim.open('guide.md')
  nvim.go_to('top')
  local place = vim.lsp.util.make_position_params(0, nvim.client().offset_encoding)
  for _, method in ipairs({ 'hover', 'completion', 'definition', 'prepareRename', 'documentSymbol' }) do
    nvim.equal({ method, nvim.client():request_sync('textDocument/' .. method, place, 30000, 0) }, { method, {} })
  end
end)

nvim.finish()
