import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { Reads } from '@fieldtags/core/cache/reads'
import { createProject, NodeHost } from '@fieldtags/core/node'
import { CacheFolder } from '@fieldtags/core/node/cache/folder'
import { diskCache } from '@fieldtags/core/node/cache/index'
import { installedVersion } from '@fieldtags/core/node/cache/versions'
import { planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import { version as swcVersion } from '@swc/core'
import { afterAll, expect, test, vi } from 'vitest'
import { fixtures } from '../support/fixtures.ts'
import { scratch, writeFiles } from '../support/scratch.ts'

const planned = vi.hoisted(() => ({ calls: 0 }))
vi.mock('@fieldtags/core/expand/permissions', async (original) => {
  const real = await original()
  return { ...real, planCall: (...given) => (planned.calls++, real.planCall(...given)) }
})

// The build of the package sets this, and without it there is no cache.
vi.stubGlobal('FIELDTAGS_BUILD', 'test')
vi.spyOn(console, 'warn').mockImplementation(() => {})
afterAll(() => vi.unstubAllGlobals())

const CACHE = 'node_modules/.cache/fieldtags'

function project(files) {
  const root = scratch(files)
  mkdirSync(join(root, 'node_modules'), { recursive: true })
  return root
}

const textsIn = (root) =>
  readdirSync(join(root, CACHE)).map((name) => readFileSync(join(root, CACHE, name), 'utf8'))

/** The questions of the one entry that mentions a file, with those of its lists. */
function questionsOf(root, file) {
  const parse = (text) => JSON.parse(text.slice(text.indexOf('\n')))
  const entries = textsIn(root).filter((text) => text.includes('"key"') && text.includes(file))
  expect(entries).toHaveLength(1)
  const { lines, lists } = parse(entries[0])
  const more = lists.flatMap((name) => parse(readFileSync(join(root, CACHE, name), 'utf8')))
  return [...new Set([...lines, ...more])].sort()
}

const tagged = (name, field) =>
  `export interface ${name} {\n  /** @pex user:r */\n  ${field}: string\n}\n`

const BARREL = {
  name: 'a long barrel',
  main: 'main.ts',
  files: {
    'tsconfig.json': '{}',
    'main.ts':
      "import { permissions } from 'fieldtags/macro'\nimport type { T3 } from './all'\npermissions<T3>()\n",
    'all.ts': Array.from({ length: 40 }, (_, n) => `export * from './t${n}'\n`).join(''),
    ...Object.fromEntries(
      Array.from({ length: 40 }, (_, n) => [`t${n}.ts`, tagged(`T${n}`, 'id')]),
    ),
  },
}

test.each([BARREL, ...fixtures('run').filter(({ files }) => Object.keys(files).length > 1)])(
  'what an earlier file has left in memory counts as read, in $name',
  ({ files, main }) => {
    const root = project({ ...files, [`twin-${main}`]: files[main] })
    const after = (...earlier) => {
      rmSync(join(root, CACHE), { recursive: true, force: true })
      const pass = createProject({}, root)
      for (const name of [...earlier, `twin-${main}`]) pass.expand(files[main], join(root, name))
      return questionsOf(root, `twin-${main}`)
    }
    const alone = after()
    expect(alone.length).toBeGreaterThan(2)
    expect(after(main)).toEqual(expect.arrayContaining(alone))
  },
)

test.each(fixtures('run'))(
  'the declaration file of $name is the same from plans that were kept',
  async ({ files, main }) => {
    const root = project(files)
    const declared = (pass) => planDeclarationFile(pass, root, 'fieldtags.d.ts')
    const expected = declared(createProject({ cache: false }, root))
    const pass = createProject({}, root)
    pass.expectSurvey()
    await pass.transform(files[main], join(root, main))
    expect(declared(pass)).toEqual(expected)
    expect(declared(createProject({}, root))).toEqual(expected)
  },
)

test('the declaration file plans no call again, and still depends on what the plan was made from', async () => {
  const long = tagged('Long', 'last') + '//\n'.repeat(10_000)
  const main = `${BARREL.files['main.ts']}export interface Uncalled {\n  /** @pex user:r */\n  long: import('./long').Long\n}\n`
  const root = project({ ...BARREL.files, 'main.ts': main, 'long.d.ts': long })
  const pass = createProject({}, root)
  pass.expectSurvey()
  planned.calls = 0
  await pass.transform(main, join(root, 'main.ts'))
  expect(planDeclarationFile(pass, root).text).toContain('last')
  expect(planned.calls).toBe(1)

  writeFiles(root, { 't3.ts': tagged('T3', 'renamed') })
  expect(planDeclarationFile(createProject({}, root), root).text).toContain('renamed')
})

test('a module that many results share is stored once, and checked when it is read', () => {
  const root = project({})
  const open = () => diskCache(new NodeHost(root), {}, () => ['swc'])
  const job = (name) => ({ kind: 'test', path: join(root, name), inputs: [name] })
  const result = { shared: [{ name: 'abc', code: 'export const common = 1' }] }
  for (const name of ['one', 'two']) open().store(job(name), result, new Reads())
  expect(open().find(job('two'))).toEqual(result)

  const holders = readdirSync(join(root, CACHE)).filter((_, at) =>
    textsIn(root)[at].includes('common'),
  )
  expect(holders).toHaveLength(1)
  const text = readFileSync(join(root, CACHE, holders[0]), 'utf8')
  writeFiles(join(root, CACHE), { [holders[0]]: text.replace('= 1', '= 2') })
  expect(open().find(job('two'))).toBeUndefined()
})

test("an entry doesn't outlive the parser's version", () => {
  const root = project({})
  expect(installedVersion('@swc/core')).toBe(swcVersion)
  const open = (version) => diskCache(new NodeHost(root), {}, () => ['swc', version])
  const job = { kind: 'test', path: join(root, 'main.ts'), inputs: [] }
  open('1.0.0').store(job, { shared: [] }, new Reads())
  expect([open('1.0.0').find(job), open('1.0.1').find(job)]).toEqual([{ shared: [] }, undefined])
})

test('the folder stays within its size, and loses what is a month old', () => {
  const path = join(project({}), CACHE)
  const most = 200_000
  const folder = new CacheFolder(path, most)
  for (let n = 0; n < 100; n++) folder.write(`entry${n}`, 'x'.repeat(10_000))
  const sizes = readdirSync(path).map((name) => statSync(join(path, name)).size)
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(most * 1.25)
  expect(folder.read('entry99')).toHaveLength(10_000)

  for (const name of readdirSync(path)) utimesSync(join(path, name), 1e9, 1e9)
  new CacheFolder(path, most).write('new', '')
  expect(readdirSync(path).sort()).toEqual(['new', 'swept'])
})
