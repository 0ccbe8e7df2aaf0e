-- Documents written by keys alone. Neovim closes no quotes or brackets, so the text is broken until the end.

local nvim = require('harness')

--- Expects no finding in the editor or from `check`, and returns the file's text.
local function finish(editor, spec)
  editor.type('<Esc><Esc>')
  local text = editor.text()
  editor.await('#vim.diagnostic.get(0)', 0)
  local report = editor.finish()
  nvim.equal({ report.spec, report.diagnostics }, { spec, {} })
  return text
end

--- Takes the first code action at the cursor whose title matches.
local function act(editor, pattern)
  local before = editor.text()
  editor.evaluate(
    [[local pattern = ...
    vim.ui.select = function(items, options, choose)
      choose(vim.iter(items):find(function(item) return options.format_item(item):find(pattern) end))
    end]],
    pattern
  )
  editor.type('gra')
  nvim.becomes(function()
    return editor.text() ~= before
  end, true)
end

nvim.test('an envelope', function()
  local editor = nvim.typist('new.json')
  editor.complete('i{<CR>"ide', 'identity')
  editor.type('12<Tab>plant<Tab>Fern<Tab>')
  editor.complete(',<CR>"da', 'data')
  editor.type('"height": 40<Tab><CR>}<Esc>gg')
  editor.await('#vim.diagnostic.get(0) > 0', true)
  act(editor, '^Add all')
  local envelope = vim.json.decode(finish(editor, 'envelope'))
  nvim.equal({ envelope.identity, envelope.data }, { { id = '12', type = 'plant', displayName = 'Fern' }, { height = 40 } })
end)

nvim.test('a layout', function()
  local editor = nvim.typist('new.json')
  editor.complete('i{<CR>"jel', 'jello-layout')
  editor.type('Repotted<Tab>litres<Tab>')
  editor.choose('Double')
  editor.type('<Tab>pot<Tab>')
  editor.choose('UUID')
  editor.type('<Tab><Esc>2G^')
  editor.await('vim.tbl_map(function(found) return found.code end, vim.diagnostic.get(0))', { 'jello/fingerprint-mismatch' })
  act(editor, '^Update the fingerprint')
  nvim.equal(vim.tbl_values(vim.json.decode(finish(editor, 'jello'))), { { 'Repotted', { litres = 'Double' }, { pot = 'UUID' } } })
end)

nvim.test('a journey with two states and a transition', function()
  local editor = nvim.typist('new.json')
  editor.complete('i{<CR>"uj', 'ujg')
  editor.type('Repotting<Tab>Choose a pot<Tab>Fill it<Tab>Take it<Tab>')
  local journey = vim.json.decode(finish(editor, 'ujg')).items[1]
  local states, transition = journey.states, journey.transitions[1]
  nvim.equal({ journey.name, states[1].name, states[2].name, transition.name }, { 'Repotting', 'Choose a pot', 'Fill it', 'Take it' })
  nvim.equal({ transition.from, transition.to }, { states[1].id, states[2].id })
end)

nvim.test('a new property in a papiNet definition', function()
  local editor = nvim.typist('mill-api.yaml')
  editor.complete('GomillName:<CR>ty', 'type')
  editor.complete('<Tab><CR>minL', 'minLength')
  nvim.equal(finish(editor, 'papinet'):match('uuid }\n(.*)'), '        millName:\n          type: string\n          minLength: 1')
end)

nvim.finish()
