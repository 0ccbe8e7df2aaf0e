-- The project around the open file: links, changes on disk, and files that were never opened.

local nvim = require('harness')

vim.opt.runtimepath:append(nvim.plugin)
vim.lsp.enable('speclens')

local DEFINES = '{"type": "CompositeState", "id": "urn:a"}'
local USES = '{"type": "Journey", "id": "urn:b", "startState": "urn:a"}'
local FAULTY = '{"type": "Journey", "id": "urn:c", "name": 7}'

local function write(name, text)
  vim.fn.mkdir(vim.fs.dirname(name), 'p')
  vim.fn.writefile(vim.split(text, '\n'), name)
end

local function read(name)
  return table.concat(vim.fn.readfile(name), '\n')
end

local function renamed(text)
  return (text:gsub('urn:a', 'urn:apple'))
end

--- Renames the id under the cursor, and saves all buffers.
local function rename_and_save()
  nvim.go_to('urn:a')
  vim.lsp.buf.rename('urn:apple')
  nvim.shows(nvim.text, 'urn:apple')
  vim.cmd('silent wall')
end

--- Returns a function that reads the rules which the quickfix list would show for a file.
local function listed_for(name)
  return function()
    local is_of_file = function(finding)
      return vim.fs.basename(vim.api.nvim_buf_get_name(finding.bufnr)) == name
    end
    return vim.iter(vim.diagnostic.get()):filter(is_of_file):map(function(finding)
      return finding.code
    end):totable()
  end
end

for link, opened in pairs({ ['latest.json'] = 'latest.json', current = 'current/a.json' }) do
  nvim.test('a rename through the link ' .. link .. ' edits the file once', function()
    write('real/a.json', DEFINES)
    write('b.json', USES)
    assert(vim.uv.fs_symlink(link == opened and 'real/a.json' or 'real', link))
    nvim.open(opened)
    nvim.becomes(listed_for('plant.json'), { 'envelope/missing-block' })
    nvim.equal(nvim.findings(), {})
    rename_and_save()
    nvim.equal({ read('real/a.json'), read('b.json') }, { renamed(DEFINES), renamed(USES) })
  end)
end

nvim.test('a rename sees the files that a checkout has brought', function()
  local function git(...)
    local identity = { 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid' }
    local result = vim.system(vim.list_extend(identity, { ... })):wait()
    assert(result.code == 0, result.stderr)
  end
  write('a.json', DEFINES)
  write('b.json', USES)
  git('init', '--initial-branch=old')
  git('add', '.')
  git('commit', '-m', 'Old')
  git('checkout', '-b', 'new')
  write('b.json', '\n\n' .. USES)
  write('new/c.json', (USES:gsub('urn:b', 'urn:c')))
  git('add', '.')
  git('commit', '-m', 'New')
  git('checkout', 'old')
  nvim.open('a.json')
  nvim.becomes(listed_for('plant.json'), { 'envelope/missing-block' })
  git('checkout', 'new')
  rename_and_save()
  nvim.equal(read('b.json'), '\n\n' .. renamed(USES))
  nvim.shows(function()
    return read('new/c.json')
  end, '"urn:apple"')
end)

local function new_buffer(text)
  vim.cmd.enew()
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { text })
  vim.bo.filetype = 'json'
end

nvim.test('an unnamed buffer gets its findings, fixes and renames, also after another', function()
  new_buffer(FAULTY)
  nvim.becomes(nvim.findings, { 'ujg/reserved-key' })
  local first = vim.api.nvim_get_current_buf()
  new_buffer('{"type": "Journey", "id": "urn:u",}')
  nvim.becomes(nvim.findings, { 'json/trailing-comma' })
  nvim.act('Fix all safe speclens findings')
  nvim.becomes(nvim.text, '{"type": "Journey", "id": "urn:u"}')
  nvim.becomes(nvim.findings, {})
  nvim.go_to('urn:u')
  vim.lsp.buf.rename('urn:v')
  nvim.becomes(nvim.text, '{"type": "Journey", "id": "urn:v"}')
  nvim.equal({ nvim.text(first), vim.diagnostic.get(first) }, { FAULTY, {} })
end)

nvim.test('a file that was never opened is listed, until it is mended on disk', function()
  write('deep/closed.json', FAULTY)
  nvim.open('plant.json')
  nvim.becomes(listed_for('closed.json'), { 'ujg/reserved-key' })
  write('deep/closed.json', (FAULTY:gsub('7', '"7"')))
  -- Neovim watches no files on Linux, so the server looks at the next save.
  vim.cmd('silent write')
  nvim.becomes(listed_for('closed.json'), {})
end)

nvim.test('a listed file has its findings once when opened, and keeps them when closed', function()
  write('closed.json', FAULTY)
  nvim.open('plant.json')
  nvim.becomes(listed_for('closed.json'), { 'ujg/reserved-key' })
  nvim.open('closed.json')
  nvim.shows(nvim.hover(), 'UJG')
  nvim.becomes(nvim.findings, { 'ujg/reserved-key' })
  vim.cmd('bwipeout')
  nvim.becomes(listed_for('closed.json'), { 'ujg/reserved-key' })
end)

nvim.test('the setting for open files only takes the others off the list', function()
  nvim.open('gardener.json')
  nvim.becomes(listed_for('plant.json'), { 'envelope/missing-block' })
  local client = nvim.client()
  client.settings = { speclens = { diagnosticMode = 'openFilesOnly' } }
  client:notify('workspace/didChangeConfiguration', { settings = client.settings })
  nvim.becomes(listed_for('plant.json'), {})
  nvim.equal(#nvim.findings(), 2)
end)

nvim.finish()
