-- editors/neovim as a runtime path entry.

local nvim = require('harness')
local test = nvim.test

vim.opt.runtimepath:append(nvim.plugin)
vim.lsp.enable('speclens')

local function run_recipe(heading)
  assert(loadstring(nvim.recipe(heading)))()
end

local function saved(name)
  return function()
    return vim.uv.fs_stat(name) and table.concat(vim.fn.readfile(name), '\n') or ''
  end
end

test('a missing meta is shown once, explained and mended', function()
  nvim.open('plant.json')
  nvim.becomes(nvim.findings, { 'envelope/missing-block' })
  local hover = nvim.hover()
  nvim.shows(hover, 'envelope/missing-block')
  nvim.shows(hover, 'checked as `envelope`, because')
  -- A pulled copy of the finding would have come before the hover.
  nvim.equal(nvim.findings(), { 'envelope/missing-block' })
  nvim.act('Add the missing `meta`')
  nvim.becomes(nvim.findings, {})
  nvim.equal(type(vim.json.decode(nvim.text()).meta.schemaVersion), 'string')
end)

test('a layout is sorted', function()
  nvim.open('watered.layout.json')
  nvim.becomes(nvim.findings, { 'jello/property-order' })
  nvim.go_to('Watered')
  nvim.act('Sort layout properties')
  nvim.becomes(nvim.findings, {})
  local _, layout = next(vim.json.decode(nvim.text()))
  nvim.equal(layout, { 'Watered', { at = 'Timestamp' }, { litres = 'Double' }, { plant = 'UUID' } })
end)

test('a fingerprint leads to its layout in a file that is not open', function()
  nvim.open('watered.entities.json')
  nvim.go_to('TwV')
  vim.lsp.buf.definition()
  nvim.becomes(function()
    return { vim.fn.expand('%:t'), vim.fn.line('.') }
  end, { 'watered.layout.json', 2 })
end)

test('an id is renamed with its uses in another file', function()
  local journey = { id = 'urn:garden:visit', version = '1' }
  local session = { type = 'ObservedSession', id = 'urn:garden:monday', journeyRef = journey }
  vim.fn.writefile({ vim.json.encode(session) }, 'monday.json')
  nvim.open('visit.json')
  nvim.go_to('urn:garden:visit')
  vim.lsp.buf.rename('urn:garden:tour')
  nvim.shows(nvim.text, '"id": "urn:garden:tour"')
  nvim.equal(vim.json.decode(nvim.text(vim.fn.bufnr('monday.json'))).journeyRef.id, 'urn:garden:tour')
end)

test('editing a layout changes the findings of its entities', function()
  nvim.open('watered.entities.json')
  local entities = vim.api.nvim_get_current_buf()
  nvim.open('watered.layout.json')
  nvim.go_to('Double')
  nvim.type('cwString<Esc>')
  nvim.becomes(function()
    return #vim.diagnostic.get(entities)
  end, 1)
end)

test('YAML, JSON Lines and JSON-LD are checked', function()
  nvim.open('reels-api.yaml')
  nvim.becomes(nvim.findings, { 'papinet/camel-case', 'papinet/min-length' })
  local plant = vim.json.encode(vim.json.decode(saved('plant.json')()))
  vim.fn.writefile({ plant, (plant:gsub('"12"', '"13"')) }, 'plants.jsonl')
  nvim.open('plants.jsonl')
  nvim.becomes(nvim.findings, { 'envelope/missing-block', 'envelope/missing-block' })
  run_recipe('### File types')
  vim.fn.writefile({ plant }, 'plant.jsonld')
  nvim.open('plant.jsonld')
  nvim.becomes(nvim.findings, { 'envelope/missing-block' })
end)

test('actions ignore a finding and turn a rule off in a new speclens.json', function()
  nvim.open('gardener.json')
  nvim.becomes(nvim.findings, { 'envelope/action-method', 'envelope/identity-status' })
  nvim.go_to('actve')
  nvim.act('Ignore envelope/identity-status here')
  nvim.becomes(nvim.findings, { 'envelope/action-method' })
  nvim.go_to('put')
  nvim.act('Turn off envelope/action-method')
  nvim.becomes(nvim.findings, {})
  nvim.equal(vim.json.decode(saved('speclens.json')()), {
    ignore = { { file = 'gardener.json', rule = 'envelope/identity-status', pointer = '/identity/status' } },
    rules = { ['envelope/action-method'] = 'off' },
  })
end)

test('speclens.json marks the root outside a repository', function()
  vim.fn.delete('.git', 'd')
  vim.fn.writefile({ '{}' }, 'speclens.json')
  vim.fn.mkdir('deep')
  nvim.open('deep/new.json')
  nvim.equal(nvim.client().root_dir, vim.fn.getcwd())
end)

test('the recipe for inlay hints names the values of an entity', function()
  run_recipe('### Inlay hints and completion')
  nvim.open('watered.entities.json')
  nvim.shows(function()
    return vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 }))
  end, 'litres')
end)

test('the recipe for fix on save writes the safe fixes only', function()
  run_recipe('### Fix on save')
  nvim.open('gardener.json')
  vim.cmd('silent write')
  local gardener = vim.json.decode(saved('gardener.json')())
  nvim.equal({ gardener.actions.edit.method, gardener.identity.status }, { 'PUT', 'actve' })
end)

test('settings turn a rule off', function()
  vim.lsp.config('speclens', { settings = { speclens = { rules = { ['envelope/action-method'] = 'off' } } } })
  nvim.open('gardener.json')
  nvim.becomes(nvim.findings, { 'envelope/identity-status' })
end)

nvim.finish()
