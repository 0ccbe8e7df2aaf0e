-- Writing a payload from an API's definition, and changing the two together.

local nvim = require('harness')

local function copy(from, to)
  vim.fn.mkdir(vim.fs.dirname(to), 'p')
  assert(vim.uv.fs_copyfile(from, to))
end

local function set_up_depot()
  for name in vim.fs.dir(nvim.repository .. '/tests/editors/depot') do
    copy(nvim.repository .. '/tests/editors/depot/' .. name, './' .. name)
  end
end

--- A typist who is back in Normal mode after each completion.
local function start_editor(file)
  local editor = nvim.typist(file)
  local complete = editor.complete
  --- A member with listed values opens a second menu.
  function editor.complete(keys, label, has_choices)
    complete(keys, label)
    if has_choices then
      local before = editor.evaluate('return vim.g.accepted')
      editor.await('vim.fn.pumvisible()', 1)
      editor.type('<C-y>')
      editor.await('vim.g.accepted', before + 1)
    end
    editor.type('<Esc>')
    editor.await('vim.fn.mode()', 'n')
  end
  return editor
end

local function errors_of(report)
  return vim.tbl_filter(function(finding)
    return finding.severity == 'error' or finding.rule:find('^schema/') ~= nil
  end, report.diagnostics)
end

nvim.test('a delivery note is written from an empty file by completion alone', function()
  set_up_depot()
  local editor = start_editor('post-delivery-notes.request.json')
  editor.complete('i', 'DeliveryNote')
  editor.complete('gg/"status<CR>O', 'carrier')
  editor.complete('gg/draft<CR>cw', 'shipped')
  nvim.equal(vim.json.decode(editor.text()), {
    number = 'DN-0000',
    carrier = { name = 'TODO' },
    status = 'shipped',
    lines = { { article = 'TODO', quantity = 1 } },
  })
  nvim.equal(editor.finish().diagnostics, {})
end)

nvim.test('the same in YAML, with its indents', function()
  set_up_depot()
  local editor = start_editor('post-delivery-notes.request.yaml')
  editor.complete('i', 'DeliveryNote')
  editor.complete('Go<C-u>    ', 'unit', true)
  editor.complete('ggo', 'carrier')
  nvim.equal(vim.split(editor.text(), '\n'), {
    'number: DN-0000',
    'carrier:',
    '  name: TODO',
    'status: draft',
    'lines:',
    '  - article: TODO',
    '    quantity: 1',
    '    unit: piece',
  })
  nvim.equal(editor.finish().diagnostics, {})
end)

if vim.env.SPECLENS_CORPUS then
  nvim.test("papiNet's delivery note is written by completion alone, with no configuration", function()
    copy(vim.env.SPECLENS_CORPUS .. '/papinet/3.0.0/papiNet-API.yaml', 'papinet/papiNet-API.yaml')
    vim.fn.mkdir('papinet/mock')
    local editor = start_editor('papinet/mock/post-logistics-delivery-notes.request.json')
    editor.complete('i', 'LogisticsDeliveryNoteById')
    local members = vim.tbl_count(vim.json.decode(editor.text()))
    editor.complete('ggo', 'shipmentStatus', true)
    nvim.equal(vim.tbl_count(vim.json.decode(editor.text())), members + 1)
    local report = editor.finish()
    assert(vim.inspect(report.schema):find('LogisticsDeliveryNoteById'), vim.inspect(report.schema))
    nvim.equal(errors_of(report), {})
  end)
else
  io.stdout:write("skip  papiNet's delivery note: SPECLENS_CORPUS is not set\n")
end

vim.opt.runtimepath:append(nvim.plugin)
vim.lsp.enable('speclens')

local function rules_in(buffer)
  return function()
    return vim.tbl_map(function(finding)
      return finding.code
    end, vim.diagnostic.get(buffer))
  end
end

nvim.test("an unsaved edit to the definition changes an open payload's findings", function()
  set_up_depot()
  nvim.open('note.json')
  local payload = vim.api.nvim_get_current_buf()
  nvim.becomes(rules_in(payload), { 'schema/constraint' })
  vim.cmd.split()
  nvim.open('depot-api.yaml')
  vim.cmd('%s/maximum: 500/maximum: 5000/')
  nvim.becomes(rules_in(payload), {})
  vim.cmd('%s/required: \\[name\\]/required: [name, phone]/')
  nvim.becomes(rules_in(payload), { 'schema/required' })
end)

nvim.test('a member is explained by its schema, and leads there', function()
  set_up_depot()
  nvim.open('note.json')
  nvim.go_to('quantity')
  nvim.shows(nvim.hover(), 'How many units were loaded.')
  vim.lsp.buf.definition()
  nvim.shows(vim.api.nvim_get_current_line, '        quantity:')
  nvim.equal(vim.fn.expand('%:t'), 'depot-api.yaml')
end)

nvim.test('a renamed property changes in the definition and in the payload', function()
  set_up_depot()
  nvim.open('note.json')
  local payload = vim.api.nvim_get_current_buf()
  nvim.open('depot-api.yaml')
  nvim.go_to('article:')
  vim.lsp.buf.rename('product')
  nvim.shows(nvim.text, 'required: [product, quantity]')
  nvim.shows(nvim.text, '        product:')
  nvim.shows(function()
    return nvim.text(payload)
  end, '"product": "copy paper"')
  nvim.becomes(rules_in(payload), { 'schema/constraint' })
end)

nvim.finish()
