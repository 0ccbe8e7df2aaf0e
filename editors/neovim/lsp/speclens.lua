-- Turn on with `vim.lsp.enable('speclens')`. This file needs no other, so it can be copied to `lsp/` alone.

-- A completion replaces a whole string, but Neovim's own menu replaces only what is before the cursor.
-- These two autocommands remove the rest, such as the closing quote. An `on_attach` would displace the user's.
local group = vim.api.nvim_create_augroup('speclens.completion', {})

---@type { line: string, column: integer, client_id: integer }?
local asked_at

vim.api.nvim_create_autocmd('LspRequest', {
  group = group,
  callback = function(event)
    local request, client = event.data.request, vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'speclens' and request.method == 'textDocument/completion' and request.type == 'pending' then
      asked_at = { line = vim.api.nvim_get_current_line(), column = vim.fn.col('.') - 1, client_id = client.id }
    end
  end,
})

vim.api.nvim_create_autocmd('CompleteDonePre', {
  group = group,
  callback = function()
    local chosen = vim.tbl_get(vim.v.completed_item, 'user_data', 'nvim', 'lsp')
    local client = asked_at and chosen and chosen.client_id == asked_at.client_id and vim.lsp.get_client_by_id(chosen.client_id)
    if not (asked_at and client) then
      return
    end
    local range = chosen.completion_item.textEdit.range ---@type lsp.Range
    local row, column = vim.fn.line('.') - 1, vim.fn.col('.') - 1
    local is_untouched = vim.api.nvim_get_current_line():sub(column + 1) == asked_at.line:sub(asked_at.column + 1)
    local rest = vim.str_byteindex(asked_at.line, client.offset_encoding, range['end'].character, false) - asked_at.column
    if is_untouched and range['end'].line == row and rest > 0 then
      vim.api.nvim_buf_set_text(0, row, column, row, column + rest, {})
    end
  end,
})

---@type vim.lsp.Config
return {
  cmd = { 'speclens', 'server' },
  filetypes = { 'json', 'jsonc', 'jsonl', 'jsonld', 'yaml', 'yaml.openapi', 'json.openapi', 'markdown' },
  -- A repository is one workspace even if its packages each have a speclens.json, so that ids resolve across them.
  root_markers = { '.git', 'speclens.json' },
}
