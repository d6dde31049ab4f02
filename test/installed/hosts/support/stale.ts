import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { exec, userProject } from '../../../support/installed.ts'
import { REPO, writeFiles } from '../../../support/scratch.ts'
import { background, PATIENCE } from './background.ts'

export const OPEN = 'id,netPay'
export const TIGHT = 'id'

/** The two versions have the same length, so a file's size gives nothing away. */
export const model = (reader = 'user') => `export interface Model {
  /** @pex user:r */
  id: number
  /** @pex ${reader}:r */
  netPay: number
}
`

const view = (imports, more = '') => `import { permissions } from 'fieldtags/macro'
${imports}
export default Object.keys(permissions<Model>().extract({ id: 1, netPay: 2 }, 'user')).join()${more}
`

const tsconfig = (target, options) =>
  JSON.stringify({
    compilerOptions: {
      module: 'preserve',
      noEmit: true,
      lib: ['es5'],
      paths: { '@model': [target] },
      ...options,
    },
    include: ['src'],
  })

/** Only the compiler can follow a row of this table, and it drops the columns' declarations. */
const table = (reader) => `declare function define<Columns>(columns: Columns): { columns: Columns }
export const table = define({
  /** @pex user:r */
  id: 0,
  /** @pex ${reader}:r */
  netPay: 0,
})
`
const row = (hidden) =>
  `export type Row<T extends { columns: object }> = { [K in Exclude<keyof T['columns'], '${hidden}'>]: T['columns'][K] }\n`

const VIEWS = {
  typeOnly: view("import type { Model } from '../models/type-only'"),
  imported: view("import { type Model, nothing } from '../models/imported'", ' + nothing()'),
  outside: view("import type { Model } from '../../../shared/outside'"),
  barrel: view("import type { Model } from '../models/barrel'"),
  aliased: view("import type { Model } from '@model'"),
  renamed: view("import type { Model } from '../models/renamed'"),
  deleted: view("import type { Model } from '../../../shared/deleted'"),
  mended: view("import type { Model } from '../models/mended'"),
  shadowed: view("import type { Model } from '../models/shadowed'"),
  settled: view("import type { Model } from '../models/open'"),
  inferred: view("import type { Model } from '../models/inferred'"),
  relinked: view("import type { Model } from '@app/linked'"),
  relinkedInferred: view("import type { Model } from '../models/picked'"),
  replaced: view("import type { Model } from 'installed'"),
  linkedFolder: view("import type { Model } from '../models/linked/index'"),
  augmented: view("import type { Model } from '../models/bare'"),
  disguised: view("import type { Model } from '../models/disguised'"),
  disguisedOwn: view(model()),
  nearer: "export { default } from '../area/view'\n",
  gained: "export default 'no macro yet'\n",
}

/** A package that exports `Model`, and the name of a column to hide. */
const modelPackage = (folder, reader, hidden) => ({
  [`${folder}/package.json`]: '{ "name": "models", "version": "1.0.0", "types": "index.d.ts" }',
  [`${folder}/index.d.ts`]: `${model(reader)}export type Hidden = '${hidden}'\n`,
})

const UNTAGGED_PAY = 'export interface Model {\n/** @pex user:r */\nid: number\nnetPay: number\n}\n'
const NOTHING = "export const nothing = () => ''\n"
const names = Object.keys(VIEWS)

/** Each view reaches its type in another way. `src/seen.ts` says what a user sees through each. */
const FILES = {
  'package.json': '{ "name": "app", "type": "module" }',
  'tsconfig.json': tsconfig('./src/models/open.ts'),
  '../shared/outside.ts': model(),
  'src/models/type-only.ts': model(),
  'src/models/imported.ts': model() + NOTHING,
  'src/models/barrel.ts': "export * from './open'\n",
  'src/models/open.ts': model(),
  'src/models/tight.ts': model('boss'),
  'src/models/renamed.ts': model(),
  '../shared/deleted.ts': model(),
  'src/models/mended.ts': model(),
  'src/models/shadowed/index.ts': model(),
  'src/models/table.ts': table('user'),
  'src/models/row.ts': row('unused'),
  'src/models/inferred.ts':
    "import type { Row } from './row'\nimport type { table } from './table'\nexport type Model = Row<typeof table>\n",
  ...modelPackage('../shared/open', 'user', 'unused'),
  ...modelPackage('../shared/tight', 'boss', 'netPay'),
  ...modelPackage('node_modules/installed', 'user', 'unused'),
  ...modelPackage('../shared/upgrade', 'boss', 'netPay'),
  'src/models/picked.ts': `import type { Hidden } from 'columns'
${table('user')}${row('').replace("''", 'Hidden')}export type Model = Row<typeof table>\n`,
  'src/models/bare.ts': UNTAGGED_PAY,
  'src/area/view.ts': view(UNTAGGED_PAY),
  'src/models/disguised.ts': model(),
  ...Object.fromEntries(names.map((name) => [`src/views/${name}.ts`, VIEWS[name]])),
  'src/seen.ts': `${names.map((name) => `import ${name} from './views/${name}'`).join('\n')}
export default JSON.stringify({ ${names.join(', ')} })
`,
  'src/main.ts': "import seen from './seen'\nconsole.log(seen)\n",
}

/** Each leads to the package `shared/open` at first. */
const LINKS = ['node_modules/@app/linked', 'node_modules/columns', 'src/models/linked']

/** As pnpm does it: a new link, and no file is touched. */
function relink(root, name, folder) {
  mkdirSync(dirname(join(root, name)), { recursive: true })
  rmSync(join(root, name), { force: true })
  symlinkSync(join(root, '../shared', folder), join(root, name))
}

/** Tightens the rule of `netPay`, and gives the file its time back. */
function disguise(root, name) {
  const path = join(root, name)
  const { size, atime, mtime } = statSync(path)
  const text = readFileSync(path, 'utf8').replace(/user(?=:r \*\/\s+netPay)/, 'boss')
  writeFiles(root, { [name]: text })
  utimesSync(path, atime, mtime)
  expect(statSync(path)).toMatchObject({ size, mtime })
}

/** Changes that leave the size and time of every file that a view has read, each with the views that it tightens. */
export const QUIET_CHANGES = {
  'a package that is linked elsewhere': {
    views: ['relinked', 'relinkedInferred', 'linkedFolder'],
    change: (root) => LINKS.forEach((name) => relink(root, name, 'tight')),
  },
  'a package that is replaced by one with the same version and times': {
    views: ['replaced'],
    change(root) {
      renameSync(join(root, 'node_modules/installed'), join(root, '../shared/removed'))
      renameSync(join(root, '../shared/upgrade'), join(root, 'node_modules/installed'))
    },
  },
  'a new file that augments a type': {
    views: ['augmented'],
    change: (root) =>
      writeFiles(root, {
        'src/added/rule.ts': `export {}\ndeclare module '../models/bare' {\ninterface Model {\n/** @pex boss:r */\nnetPay: number\n}\n}\n`,
      }),
  },
  'a nearer package.json': {
    views: ['nearer'],
    change: (root) =>
      writeFiles(root, { 'src/area/package.json': '{ "fieldtags": { "untagged": "deny" } }' }),
  },
  "an edit that keeps a file's size and time": {
    views: ['disguised', 'disguisedOwn'],
    change: (root) =>
      ['src/models/disguised.ts', 'src/views/disguisedOwn.ts'].forEach((name) =>
        disguise(root, name),
      ),
  },
}

/** Makes them all, and gives what the views must then show. */
export function changeQuietly(root, changes = Object.values(QUIET_CHANGES)) {
  for (const { change } of changes) change(root)
  return Object.fromEntries(changes.flatMap(({ views }) => views.map((name) => [name, TIGHT])))
}

/** What `src/seen.ts` exports, from the last place where a text has it. */
export const seenIn = (text) => JSON.parse(text.match(/\{"typeOnly".*?\}/g)?.at(-1) ?? '{}')

/** The project, in a folder `app` beside a folder `shared`. */
export function staleProject(files) {
  const root = join(userProject(), 'app')
  writeFiles(root, { ...FILES, ...files })
  // Watchers take a file from the last seconds for one that changed during their first build.
  const earlier = new Date(Date.now() - 60_000)
  for (const name of readdirSync(dirname(root), { recursive: true }))
    utimesSync(join(dirname(root), name), earlier, earlier)
  for (const name of LINKS) relink(root, name, 'open')
  symlinkSync(join(REPO, 'node_modules/typescript'), join(root, 'node_modules/typescript'))
  return root
}

/** For a watch mode that writes a bundle. */
export function watching(args, bundle) {
  return (root) => {
    const running = background(root, args)
    return { running, look: () => exec(root, process.execPath, [bundle]).output }
  }
}

/** For a cache on disk. Each look is a new process, and the first must already be right. */
export function restarting(args, bundle) {
  return (root) => ({
    look() {
      const { status, output } = exec(root, process.execPath, args)
      return status === 0 && bundle
        ? output + exec(root, process.execPath, [bundle]).output
        : output
    },
  })
}

/**
 * The tests that every watch mode and cache must pass, in order, on one project. `start(root)` gives
 * `look()`, whose text holds what `src/seen.ts` exports, and `running` if a process stays up.
 * A host that prints "built FILE" for each module that it compiles sets `selective`. One that
 * compiles by the tsconfig gives `compilerOptions`.
 * With `warm`, the host is stopped and started once more, so that it begins with all from our cache.
 */
export function testNeverStale({
  files,
  start,
  selective = false,
  declarations = true,
  compilerOptions = {},
  warm = false,
}) {
  let root, host, last

  const look = async () => {
    last = await host.look()
    // A look blocks this thread. What the host printed meanwhile must not count for the next edit.
    await setTimeout(10)
    return JSON.parse(/\{"typeOnly".*?\}/.exec(last)?.[0] ?? '{}')
  }
  const printed = () => (host.running?.output ?? '') + last
  const until = async (check, again = () => {}) => {
    if (!host.running) return check(await look())
    let saved = Date.now()
    await vi.waitFor(async () => {
      // A watcher starts some time after its build, and misses what is saved before that.
      if (Date.now() - saved > 5000) {
        await again()
        saved = Date.now()
      }
      check(await look())
    }, PATIENCE)
  }
  const shows = (name, keys, again) =>
    until((seen) => expect(seen[name], printed().slice(-3000)).toBe(keys), again)
  const save = (changes) => {
    if (host.running) host.running.output = ''
    const write = () => writeFiles(root, changes)
    write()
    return write
  }
  const reports = (code, again) => until(() => expect(printed()).toContain(code), again)

  beforeAll(async () => {
    root = staleProject({
      'tsconfig.json': tsconfig('./src/models/open.ts', compilerOptions),
      ...files,
    })
    const begin = async () => {
      host = await start(root)
      await until((seen) =>
        expect(Object.values(seen), printed()).toEqual([
          ...Array(names.length - 1).fill(OPEN),
          'no macro yet',
        ]),
      )
    }
    await begin()
    if (warm) {
      await host.running.stop()
      rmSync(join(root, 'dist'), { recursive: true, force: true })
      expect(readdirSync(join(root, 'node_modules/.cache/fieldtags')).length).toBeGreaterThan(10)
      await begin()
    }
    expect(printed()).not.toContain('uncached-types')
  })
  afterAll(() => host?.running?.stop())

  test('follows a change to a comment in a file that holds only types', async () => {
    await shows('typeOnly', TIGHT, save({ 'src/models/type-only.ts': model('boss') }))
  })

  if (selective) {
    test('expands again only the modules that depend on the edited tag', async () => {
      const views = () => [...new Set(printed().match(/(?<=^built .*)views\/\w+/gm))]
      await shows('typeOnly', OPEN, save({ 'src/models/type-only.ts': model() }))
      await expect.poll(views, PATIENCE).toEqual(['views/typeOnly'])
    })
  }

  test('follows each change that keeps the size and time of all that was read', async () => {
    const changes = Object.values(QUIET_CHANGES)
    // A watcher must notice each by itself. For a cache, one more build shows them all.
    for (const group of host.running ? changes.map((one) => [one]) : [changes]) {
      const tight = changeQuietly(root, group)
      await until((seen) => expect(seen, printed().slice(-3000)).toMatchObject(tight))
    }
  })

  test('follows a file that the module also imports at run time', async () => {
    await shows('imported', TIGHT, save({ 'src/models/imported.ts': model('boss') + NOTHING }))
  })

  test('follows a file outside the root', async () => {
    await shows('outside', TIGHT, save({ '../shared/outside.ts': model('boss') }))
  })

  test('follows a table and a helper type that only the compiler reads', async () => {
    await shows('inferred', TIGHT, save({ 'src/models/row.ts': row('netPay') }))
    await shows('inferred', OPEN, save({ 'src/models/row.ts': row('unused') }))
    await shows('inferred', TIGHT, save({ 'src/models/table.ts': table('boss') }))
  })

  test('follows a barrel that points elsewhere', async () => {
    await shows('barrel', TIGHT, save({ 'src/models/barrel.ts': "export * from './tight'\n" }))
  })

  test('follows changed tsconfig paths', async () => {
    await shows(
      'aliased',
      TIGHT,
      save({ 'tsconfig.json': tsconfig('./src/models/tight.ts', compilerOptions) }),
    )
  })

  test('expands a file that gains its first macro, once its type is written', async () => {
    const gained = view("import type { Model } from '../models/gained'")
    await reports('unresolved-type', save({ 'src/views/gained.ts': gained }))
    await shows('gained', OPEN, save({ 'src/models/gained.ts': model() }))
    await shows('gained', TIGHT, save({ 'src/models/gained.ts': model('boss') }))
  })

  test('follows a renamed type file', async () => {
    const rename = () => {
      renameSync(join(root, 'src/models/renamed.ts'), join(root, 'src/models/renamed.d.ts'))
      save({ 'src/models/renamed.d.ts': model('boss') })
    }
    rename()
    await shows('renamed', TIGHT, async () => {
      writeFiles(root, { 'src/models/renamed.ts': model() })
      await setTimeout(1000)
      rename()
    })
  })

  test('follows a new file that takes over an import', async () => {
    await shows('shadowed', TIGHT, save({ 'src/models/shadowed.ts': model('boss') }))
  })

  test('fails when a type file is deleted, and recovers when it is back', async () => {
    save({})
    rmSync(join(root, '../shared/deleted.ts'))
    await reports('unresolved-type', async () => {
      writeFiles(root, { '../shared/deleted.ts': model() })
      await setTimeout(1000)
      rmSync(join(root, '../shared/deleted.ts'))
    })
    await shows('deleted', TIGHT, save({ '../shared/deleted.ts': model('boss') }))
  })

  test('fails for a broken tag, and recovers when it is mended', async () => {
    await reports('malformed-tag', save({ 'src/models/mended.ts': model('boss:x,user') }))
    await shows('mended', TIGHT, save({ 'src/models/mended.ts': model('boss') }))
  })

  test('follows changed settings in package.json', async () => {
    const read = (name) => readFileSync(join(root, name), 'utf8')
    const manifest = { ...JSON.parse(read('package.json')), fieldtags: { naming: 'snake_case' } }
    await shows('settled', 'id,net_pay', save({ 'package.json': JSON.stringify(manifest) }))
  })

  if (declarations) {
    test('keeps the declaration file up to date, and writes it only when it differs', async () => {
      const path = join(root, 'src/fieldtags.d.ts')
      const wide = model('boss').replace('user:r', 'user:r,auditor:r')
      const again = save({ 'src/models/type-only.ts': wide })
      await until(() => expect(readFileSync(path, 'utf8')).toContain('auditor'), again)

      // By the time this edit has come through, a loop would have replaced the file.
      const { ino, mtimeMs } = statSync(path)
      const main = FILES['src/seen.ts'].replace('gained }', "gained, later: 'yes' }")
      await shows('later', 'yes', save({ 'src/seen.ts': main }))
      expect(statSync(path)).toMatchObject({ ino, mtimeMs })
    })
  }
}
