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
import { expect } from 'vitest'
import { userProject } from '../../../support/installed.ts'
import { REPO, writeFiles } from '../../../support/scratch.ts'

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

export const view = (imports, more = '') => `import { permissions } from 'fieldtags/macro'
${imports}
export default Object.keys(permissions<Model>().extract({ id: 1, netPay: 2 }, 'user')).join()${more}
`

export const tsconfig = (target, options) =>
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
export const table = (
  reader,
) => `declare function define<Columns>(columns: Columns): { columns: Columns }
export const table = define({
  /** @pex user:r */
  id: 0,
  /** @pex ${reader}:r */
  netPay: 0,
})
`
export const row = (hidden) =>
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
export const NOTHING = "export const nothing = () => ''\n"
export const names = Object.keys(VIEWS)

/** Each view reaches its type in another way. `src/seen.ts` says what a user sees through each. */
export const FILES = {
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
