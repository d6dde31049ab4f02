import { execFile } from 'node:child_process'
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, inject, test } from 'vitest'
import { binary } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'
import {
  APP,
  CACHE,
  cachingProject,
  entriesIn,
  look,
  model,
  OPEN,
  spied,
  TIGHT,
} from './support.ts'

const project = (files) => cachingProject({ ...APP, 'model.ts': model('boss'), ...files })
const OFF = '{ "name": "app", "type": "module", "fieldtags": { "cache": false } }'

test.each([
  ['cut short', (text) => text.slice(0, text.length / 2)],
  ['changed, and still JSON', (text) => text.replaceAll('boss', 'user')],
])('an entry that is %s is made again', (_, damage) => {
  const root = project()
  const { seen } = look(root)
  const damaged = entriesIn(root).filter((path) => readFileSync(path, 'utf8').includes('boss'))
  expect(damaged).toHaveLength(1)
  writeFileSync(damaged[0], damage(readFileSync(damaged[0], 'utf8')))
  expect(look(root)).toMatchObject({ seen, keys: TIGHT, loaded: 'parser' })
  expect(look(root)).toMatchObject({ seen, loaded: 'nothing' })
})

test("a file in the place of the cache's folder is left alone", () => {
  const root = project({ 'node_modules/.cache': 'mine' })
  expect(look(root).keys).toBe(TIGHT)
  expect(readFileSync(join(root, 'node_modules/.cache'), 'utf8')).toBe('mine')
})

test('a cache that is read-only serves what still holds, and nothing else', () => {
  const root = project({ 'model.ts': model() })
  look(root)
  // File modes don't stop root, so Node's own permissions refuse every write.
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '' : 'experimental-'
  const limits = [
    `--${flag}permission`,
    '--allow-fs-read=*',
    '--allow-addons',
    '--allow-child-process',
  ]
  writeFiles(root, {
    'look.mjs': readFileSync(join(root, 'look.mjs'), 'utf8').replace('process.chdir(folder)', ''),
  })
  const readOnly = () => {
    const { stdout, loaded } = spied(root, ...limits, 'look.mjs', '.')
    return [JSON.parse(stdout)['.'].keys, loaded]
  }
  expect(readOnly()).toEqual([OPEN, 'nothing'])
  writeFiles(root, { 'model.ts': model('boss') })
  expect(readOnly()).toEqual([TIGHT, 'parser'])
  expect(readOnly()).toEqual([TIGHT, 'parser'])
})

test('builds that write the same entry at once each get their own result', async () => {
  const root = project({
    'race.mjs': `import { transform } from 'fieldtags'
      const field = process.argv[2]
      for (let round = 0; round < 60; round++) {
        const members = Array.from({ length: 1 + (round >> 1) % 5 }, (_, n) => field + n + ': number')
        const text = "import { structTags } from 'fieldtags/macro'\\n" +
          'structTags<{\\n' + members.map((member) => '/** @db x */\\n' + member).join('\\n') + '\\n}>()'
        const { code } = await transform(text, 'main.ts')
        if (code !== (await transform(text, 'main.ts', { cache: false })).code) process.exit(1)
      }
      console.log('right')`,
  })
  const run = (field) => promisify(execFile)(process.execPath, ['race.mjs', field], { cwd: root })
  const results = await Promise.all(['one', 'another'].map(run))
  expect(results.map(({ stdout }) => stdout)).toEqual(['right\n', 'right\n'])
  // However often a file changes, it keeps one entry.
  expect(entriesIn(root).filter((path) => statSync(path).size > 100)).toHaveLength(1)
})

test('a warning is said again', () => {
  const root = project({
    'model.ts': `${model()}export interface Model {\n  /** @pex user:r @opaque */\n  raw: Model\n}\n`,
  })
  const [first, second] = [look(root), look(root)]
  expect(first.stderr).toContain('unfiltered-rules')
  expect(second.stderr).toBe(first.stderr.replace('loaded: parser', 'loaded: nothing'))
})

test.each([
  ['the option', { 'options.json': '{ "cache": false }' }],
  ['the setting', { 'package.json': OFF }],
])('%s cache: false neither writes nor reads', (_, files) => {
  const root = project()
  look(root)
  writeFiles(root, files)
  const before = entriesIn(root).map((path) => readFileSync(path, 'utf8'))
  expect(look(root)).toMatchObject({ keys: TIGHT, loaded: 'parser' })
  expect(entriesIn(root).map((path) => readFileSync(path, 'utf8'))).toEqual(before)
})

test('the command shares the cache, except with --no-cache and where it checks', () => {
  const root = project()
  const loadedBy = (...args) => {
    const { status, output, loaded } = spied(root, binary(), ...args)
    expect(status, output).toBe(0)
    return loaded
  }
  loadedBy('expand', '--no-cache', 'main.ts')
  loadedBy('types', '--no-cache')
  expect(existsSync(join(root, CACHE))).toBe(false)
  look(root)
  expect(loadedBy('expand', 'main.ts')).toBe('nothing')
  expect([loadedBy('types'), loadedBy('types')]).toEqual(['parser', 'nothing'])
  expect(loadedBy('types', '--check')).toBe('parser')
  // The compiler serves the search for exits.
  expect(loadedBy('check')).toBe('parser, compiler')
})

test('a project gets no node_modules for the sake of the cache', () => {
  const root = project()
  rmSync(join(root, 'node_modules'), { recursive: true })
  look(root)
  expect(look(root).loaded).toBe('nothing')
  expect(existsSync(join(root, 'node_modules'))).toBe(false)
})

test.each([
  [
    'another build of the same version',
    'dist',
    /(?<=")[\da-f]{64}(?=")|(?<=`)[\da-f]{64}/g,
    'rebuilt',
  ],
  ['another version', '.', /(?<="version": ")[^"]+/, '99.0.0'],
])('%s of fieldtags takes no entry over', (_, folder, from, to) => {
  const root = project()
  const copy = join(root, 'node_modules/fieldtags')
  cpSync(join(inject('home'), 'node_modules/fieldtags'), copy, { recursive: true })
  look(root)
  expect(look(root).loaded).toBe('nothing')
  for (const name of readdirSync(join(copy, folder)).filter((one) => /\.(?:mjs|json)$/.test(one))) {
    const path = join(copy, folder, name)
    writeFileSync(path, readFileSync(path, 'utf8').replace(from, to))
  }
  expect(look(root)).toMatchObject({ keys: TIGHT, loaded: 'parser' })
})
