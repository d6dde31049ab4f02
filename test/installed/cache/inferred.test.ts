import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { COMPILERS } from '../../support/compilers.ts'
import { REPO, writeFiles } from '../../support/scratch.ts'
import {
  APP,
  cachingProject,
  disguised,
  link,
  look,
  OPEN,
  spied,
  testChanges,
  tsconfig,
} from './support.ts'

/** Only the compiler can follow a row of this table. What is hidden comes from elsewhere. */
const row = (imports) => `${imports}
declare function define<Columns>(columns: Columns): { columns: Columns }
const table = define({
  /** @pex user:r */
  id: 0,
  /** @pex user:r */
  netPay: 0,
})
type Row<T extends { columns: object }> = { [K in Exclude<keyof T['columns'], keyof Hidden>]: T['columns'][K] }
export type Model = Row<typeof table>
`
const hidden = (name) => `export interface Hidden { ${name}: true }\n`
const LOCAL = row("import type { Hidden } from './hidden'")
const PACKAGED = row("import type { Hidden } from 'outer'")
const GLOBAL = { 'model.ts': row(''), 'hidden.d.ts': 'interface Hidden { unused: true }\n' }
const MORE = 'interface Hidden { netPay: true }\n'
const manifest = (types) => JSON.stringify({ version: '1.0.0', types })
/** The package that counts is one that only another package imports. */
const OUTER = {
  'model.ts': PACKAGED,
  'node_modules/outer/package.json': manifest('index.d.ts'),
  'node_modules/outer/index.d.ts':
    "import type { Hidden as Inner } from 'inner'\nexport type Hidden = { [K in keyof Inner]: 1 }\n",
  'node_modules/inner/package.json': manifest('one.d.ts'),
  'node_modules/inner/one.d.ts': hidden('unused'),
}

const CASES = {
  "an edit that keeps a file's size and time": {
    files: { 'model.ts': LOCAL, 'hidden.ts': hidden('unused') },
    change: disguised('hidden.ts', 'unused', 'netPay'),
  },
  'a new file that takes over an import': {
    files: { 'model.ts': LOCAL, 'hidden/index.ts': hidden('unused') },
    change: { 'hidden.ts': hidden('netPay') },
  },
  'an upgraded package': {
    files: OUTER,
    change: {
      'node_modules/inner/package.json': manifest('two.d.ts'),
      'node_modules/inner/two.d.ts': hidden('netPay'),
    },
  },
  'a new package nearer to its importer': {
    files: OUTER,
    change: { 'node_modules/outer/node_modules/inner/index.d.ts': hidden('netPay') },
  },
  'a changed tsconfig': {
    files: { ...OUTER, 'other.ts': hidden('netPay') },
    change: { 'tsconfig.json': tsconfig({ paths: { inner: ['./other.ts'] } }) },
  },
  'a new augmentation in a new folder': {
    files: { 'model.ts': LOCAL, 'hidden.ts': hidden('unused') },
    change: { 'more/more.ts': `export {}\ndeclare module '../hidden' {\n${MORE}}\n` },
  },
  'a plain file that comes to declare a global': {
    files: { ...GLOBAL, 'more.ts': 'export {}\n' },
    change: { 'more.ts': `export {}\ndeclare global {\n${MORE}}\n` },
  },
}

describe.each(COMPILERS)('a warm cache with %s', (compiler) => {
  const home = compiler === 'typescript' ? REPO : join(REPO, 'test/compilers')
  const install = (root) =>
    link(join(root, 'node_modules/typescript'), join(home, 'node_modules', compiler))
  const project = () => {
    const root = cachingProject({ ...APP, 'model.ts': LOCAL, 'hidden.ts': hidden('unused') })
    install(root)
    return root
  }

  // TypeScript 5 loads every package of `@types` by default, and the later ones when told to.
  const types = compiler.startsWith('typescript5') ? undefined : ['*']
  const globalTypes = {
    files: {
      ...GLOBAL,
      'tsconfig.json': tsconfig({ types, typeRoots: ['node_modules/@types'] }),
      'node_modules/@types/one/index.d.ts': '',
    },
    change: { 'node_modules/@types/two/index.d.ts': MORE },
  }
  testChanges(
    { ...CASES, 'a new package of global types': globalTypes },
    { loads: 'parser, compiler', prepare: install },
  )

  test('starts no compiler in a second build, for the declaration file or after it was written', () => {
    const root = project()
    writeFiles(root, {
      'plain.ts': 'export const one = 1\n',
      'build.mjs': `import { build } from 'esbuild'
        import fieldtags from 'fieldtags/esbuild'
        await build({ entryPoints: ['main.ts'], bundle: true, outdir: 'dist', plugins: [fieldtags()] })`,
    })
    const build = () => {
      const { loaded } = spied(root, 'build.mjs')
      const read = (name) => readFileSync(join(root, name), 'utf8')
      return { loaded, bundle: read('dist/main.js'), types: read('fieldtags.d.ts') }
    }
    const first = build()
    expect(first).toMatchObject({
      loaded: 'parser, compiler',
      types: expect.stringContaining('netPay'),
    })
    expect(build()).toEqual({ ...first, loaded: 'nothing' })

    rmSync(join(root, 'fieldtags.d.ts'))
    writeFiles(root, { 'plain.ts': 'export const two = 2\n' })
    expect(build()).toEqual({ ...first, loaded: 'nothing' })

    writeFiles(root, { 'hidden.ts': hidden('netPay') })
    expect(build().types).not.toContain('netPay')
  })

  test("doesn't outlive the TypeScript that answered", () => {
    const root = project()
    expect(look(root).keys).toBe(OPEN)
    rmSync(join(root, 'node_modules/typescript'))
    writeFiles(root, { 'node_modules/typescript/package.json': '{ "version": "4.9.5" }' })
    expect(look(root).keys).toBe('unsupported-type')
  })
})
