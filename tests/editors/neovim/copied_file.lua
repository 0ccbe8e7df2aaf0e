-- lsp/speclens.lua alone, as copied into a user's configuration.

local nvim = require('harness')

nvim.test('the one copied file gives a finding', function()
  local configuration = vim.fn.tempname()
  vim.fn.mkdir(configuration .. '/lsp', 'p')
  assert(vim.uv.fs_copyfile(nvim.plugin .. '/lsp/speclens.lua', configuration .. '/lsp/speclens.lua'))
  vim.opt.runtimepath:prepend(configuration)
  vim.lsp.enable('speclens')
  nvim.open('plant.json')
  nvim.becomes(nvim.findings, { 'envelope/missing-block' })
end)

nvim.finish()
