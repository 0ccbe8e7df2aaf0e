-- Turn on with `vim.lsp.enable('speclens')`. This file needs no other, so it can be copied to `lsp/` alone.

-- A completion replaces a whole string, but Neovim's own menu replaces only what is before the cursor.
-- These two autocommands remove the rest, such as the closing quote. An `on_attach` would displace the user's.
local group = vim.api.nvim_create_augroup('speclens', {})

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

-- Neovim calls every unnamed buffer `file://`, and takes what comes back under that name for a new buffer.
-- So one is served at a time, and the handlers below lead its findings and edits to it.
local UNNAMED = 'file://'

---@return integer[]
local function unnamed_buffers(client_id)
  return vim.tbl_filter(function(buffer)
    return vim.uri_from_bufnr(buffer) == UNNAMED
  end, vim.lsp.get_buffers_by_client_id(client_id))
end

vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = vim.schedule_wrap(function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    local unnamed = client and client.name == 'speclens' and unnamed_buffers(client.id) or {}
    if #unnamed > 1 and vim.list_contains(unnamed, event.buf) then
      for _, buffer in ipairs(unnamed) do
        vim.lsp.buf_detach_client(buffer, event.data.client_id)
      end
      vim.lsp.buf_attach_client(event.buf, event.data.client_id)
    end
  end),
})

---@param params lsp.PublishDiagnosticsParams
local function show_findings(failure, params, context)
  if params.uri ~= UNNAMED then
    return vim.lsp.handlers[context.method](failure, params, context)
  end
  local findings = vim.tbl_map(function(found)
    -- The columns are bytes, as Neovim offers UTF-8 first.
    local from, to = found.range.start, found.range['end']
    local place = { lnum = from.line, col = from.character, end_lnum = to.line, end_col = to.character }
    return vim.tbl_extend('keep', place, found, { user_data = { lsp = found } })
  end, params.diagnostics)
  for _, buffer in ipairs(unnamed_buffers(context.client_id)) do
    vim.diagnostic.set(vim.lsp.diagnostic.get_namespace(context.client_id, false), buffer, findings)
  end
end

--- Applies the unnamed buffer's part of an edit, and leaves the rest to Neovim.
local function apply_edit(failure, result, context)
  local edit, client = result and (result.edit or result) or {}, assert(vim.lsp.get_client_by_id(context.client_id))
  local own = vim.tbl_get(edit, 'changes', UNNAMED)
  if own then
    edit.changes[UNNAMED] = nil
  end
  for at, change in ipairs(edit.documentChanges or {}) do
    if change.textDocument.uri == UNNAMED then
      own = table.remove(edit.documentChanges, at).edits
    end
  end
  local buffer = unnamed_buffers(client.id)[1]
  if own and buffer then
    vim.lsp.util.apply_text_edits(own, buffer, client.offset_encoding)
  end
  return vim.lsp.handlers[context.method](failure, result, context)
end

---@type vim.lsp.Config
return {
  cmd = { 'speclens', 'server' },
  filetypes = { 'json', 'jsonc', 'jsonl', 'jsonld', 'yaml', 'yaml.openapi', 'json.openapi', 'markdown' },
  -- A repository is one workspace even if its packages each have a speclens.json, so that ids resolve across them.
  root_markers = { '.git', 'speclens.json' },
  handlers = {
    ['textDocument/publishDiagnostics'] = show_findings,
    ['textDocument/rename'] = apply_edit,
    ['workspace/applyEdit'] = apply_edit,
  },
}
