import {
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { exec, userProject } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'

export { model, OPEN, TIGHT } from '../hosts/support/stale-project.ts'

export const CACHE = 'node_modules/.cache/fieldtags'

/** Given to `node --require`, it prints at the end which parsers and compilers the process has loaded. */
export const SPY = `process.on('exit', () => {
  const loaded = (pattern) => Object.keys(require.cache).some((path) => pattern.test(path))
  const names = [loaded(/@swc.core/) && 'parser', loaded(/node_modules.typescript\\d?\\b/) && 'compiler']
  console.error('\\nloaded: ' + (names.filter(Boolean).join(', ') || 'nothing'))
})`

/** Expands main.ts in each folder, and prints what a user sees of the model, or the error's code. */
const LOOK = `import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { transform } from 'fieldtags'

const seen = {}
for (const [name, folder] of process.argv.slice(2).map((name) => [name, resolve(name)])) {
  process.chdir(folder)
  try {
    const options = JSON.parse(readFileSync('options.json', 'utf8'))
    const { code, dependencies } = await transform(readFileSync('main.ts', 'utf8'), 'main.ts', options)
    const keys = new Function(code.slice(code.indexOf('// run')).replace('export default', 'return'))()
    seen[name] = { keys, code, dependencies }
  } catch (error) {
    seen[name] = { keys: error.code ?? error.stack }
  }
}
console.log(JSON.stringify(seen))
`

export const view = (
  imports = "import type { Model } from './model'",
) => `import { permissions } from 'fieldtags/macro'
${imports}
// run
export default Object.keys(permissions<Model>().extract({ id: 1, netPay: 2 }, 'user')).join()
`

export const tsconfig = (options = {}, more = {}) =>
  JSON.stringify({
    compilerOptions: { module: 'preserve', noEmit: true, lib: ['es5'], types: [], ...options },
    ...more,
  })

export const APP = {
  'package.json': '{ "name": "app", "type": "module" }',
  'tsconfig.json': tsconfig(),
  'options.json': '{}',
  'main.ts': view(),
}

/** A project with a `node_modules` of its own, and so a cache of its own. */
export function cachingProject(files) {
  const root = userProject({ 'spy.cjs': SPY, 'look.mjs': LOOK, ...files })
  mkdirSync(join(root, 'node_modules'), { recursive: true })
  return root
}

/** Runs node, and tells what it loaded. */
export function spied(root, ...args) {
  const result = exec(root, process.execPath, ['--require', './spy.cjs', ...args])
  return { ...result, loaded: /^loaded: (.*)/m.exec(result.stderr)?.[1] }
}

export function look(root, folders = ['.']) {
  const result = spied(root, 'look.mjs', ...folders)
  expect(result.status, result.output).toBe(0)
  const seen = JSON.parse(result.stdout)
  return { ...result, seen, keys: seen['.']?.keys }
}

export function entriesIn(root) {
  return readdirSync(join(root, CACHE)).map((name) => join(root, CACHE, name))
}

export function link(path, target) {
  mkdirSync(dirname(path), { recursive: true })
  rmSync(path, { force: true })
  symlinkSync(target, path, 'junction')
}

/** Replaces a word by one of the same length, and gives the file its old time back. */
export const disguised = (name, from, to) => (folder) => {
  const path = join(folder, name)
  utimesSync(path, 1e9, 1e9)
  const { size, mtimeMs } = statSync(path)
  writeFiles(folder, { [name]: readFileSync(path, 'utf8').replace(from, to) })
  utimesSync(path, 1e9, 1e9)
  expect(statSync(path)).toMatchObject({ size, mtimeMs })
}

/** Dates every file back, so that `disguised` leaves the time that the cache has seen. */
function backdate(folder, files) {
  for (const name of Object.keys(files)) utimesSync(join(folder, name), 1e9, 1e9)
}

/**
 * Each case is a folder with `files`, which `change` then alters. Three processes serve them all:
 * one fills the cache, one must find all in it, and one comes after the changes.
 */
export function testChanges(cases, { loads, prepare = () => {} }) {
  const names = Object.keys(cases)
  const folders = names.map((_, position) => `case${position}`)
  let cold, warm, changed

  beforeAll(() => {
    const root = cachingProject({})
    prepare(root)
    const each = (work) => names.forEach((name, at) => work(cases[name], join(root, folders[at])))
    each(({ files, setUp }, folder) => {
      writeFiles(folder, { ...APP, ...files })
      backdate(folder, { ...APP, ...files })
      setUp?.(folder)
    })
    cold = look(root, folders)
    warm = look(root, folders)
    each(({ change }, folder) =>
      typeof change === 'function' ? change(folder) : writeFiles(folder, change),
    )
    changed = look(root, folders)
  })

  test(`gives the same code and dependencies again, and loads no ${loads.replace(', ', ' and no ')}`, () => {
    expect(cold.loaded).toBe(loads)
    expect(warm.loaded).toBe('nothing')
    expect(warm.seen).toEqual(cold.seen)
  })

  test.each(names)('follows %s', (name) => {
    const folder = folders[names.indexOf(name)]
    const { before = 'id,netPay', after = 'id' } = cases[name]
    expect([warm.seen[folder].keys, changed.seen[folder].keys]).toEqual([before, after])
  })
}
