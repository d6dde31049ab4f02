import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { createProject } from '@fieldtags/core/node'
import { planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import { describe, expect, test } from 'vitest'
import { ENGINES, execute } from '../support/engines.ts'
import { REPO, scratch, writeFiles } from '../support/scratch.ts'

const TAGGED = '{\nid: number\n/** @pex admin:r */\nsecret: number\n}'
const TWIN = '{ id: number; secret: number }'
const VALUE = { id: 1, secret: 2, extra: 3 }

const json = JSON.stringify
const tsconfig = (options = {}, more = {}) =>
  json({ compilerOptions: { module: 'preserve', ...options }, ...more })
const using = (head, type = 'User') =>
  `import { permissions } from 'fieldtags/macro'\n${head}\ninterface Root {\n/** @pex admin:r,user:r */\nlead: ${type}\n}\nexport const model = permissions<Root>()`
const importing = (source, name = 'User') => using(`import type { ${name} } from '${source}'`, name)
const lib = (text, manifest = {}) => ({
  'node_modules/lib/package.json': json({ name: 'lib', ...manifest }),
  'node_modules/lib/index.d.ts': text,
})

function build(root, project = createProject({}, root), main = 'src/main.ts') {
  const path = join(root, main)
  const { code, dependencies } = project.transformSync(readFileSync(path, 'utf8'), path)
  const { model } = execute(code, path)
  return { dependencies, read: (role = 'user') => model.extract({ lead: VALUE }, role).lead }
}

const project = (files) => scratch({ 'tsconfig.json': tsconfig(), ...files })

test.each(
  Object.entries({
    'imports that point into outDir lead to the source': {
      'package.json': json({ type: 'module', imports: { '#*': './dist/*' } }),
      'tsconfig.json': tsconfig({ module: 'nodenext', rootDir: 'src', outDir: 'dist' }),
      'dist/user.d.ts': `export interface User ${TWIN}`,
      'src/user.ts': `export interface User ${TAGGED}`,
      'src/main.ts': importing('#user.js'),
    },
    "the app's paths hold on the second hop": {
      'tsconfig.json': tsconfig({ paths: { api: ['./api/index.ts'], lib: ['./lib/index.ts'] } }),
      'api/tsconfig.json': tsconfig(),
      'api/index.ts': "export type { User } from 'lib'",
      'lib/index.ts': `export interface User ${TAGGED}`,
      ...lib(`export interface User ${TWIN}`),
      'src/main.ts': importing('api'),
    },
    'a referenced project keeps its own paths': {
      'tsconfig.json': tsconfig(
        { paths: { '@/*': ['./src/*'] } },
        { include: ['src'], references: [{ path: './api' }] },
      ),
      'api/tsconfig.json': tsconfig({ composite: true, paths: { '@/*': ['./*'] } }),
      'api/index.ts': "export type { User } from '@/user'",
      'api/user.ts': `export interface User ${TAGGED}`,
      'src/user.ts': `export interface User ${TWIN}`,
      'src/main.ts': importing('../api/index'),
    },
    'a declaration file with export * keeps its other names to itself': {
      ...lib(`export * from './user'\ninterface User ${TWIN}`),
      'node_modules/lib/user.d.ts': `export interface User ${TAGGED}`,
      'src/main.ts': importing('lib'),
    },
    'a CommonJS file gets the types for require': {
      'package.json': '{}',
      'tsconfig.json': tsconfig({ module: 'nodenext' }),
      ...lib(`export interface User ${TWIN}`, {
        exports: { import: './index.js', require: './index.cjs' },
      }),
      'node_modules/lib/index.d.cts': `export interface User ${TAGGED}`,
      'src/main.ts': importing('lib'),
    },
    "TypeScript 5 doesn't read exports for a CommonJS project": {
      'node_modules/typescript/package.json': json({ version: '5.9.3' }),
      'tsconfig.json': tsconfig({ module: 'commonjs' }),
      ...lib(`export interface User ${TAGGED}`, { exports: './modern.js' }),
      'node_modules/lib/modern.d.ts': `export interface User ${TWIN}`,
      'src/main.ts': importing('lib'),
    },
    'the blocks of a dotted namespace see each other': {
      'src/main.ts': using(
        `interface User ${TWIN}\nnamespace Api.V1 { export interface User ${TAGGED} }\nnamespace Api.V1 { export type Lead = User }`,
        'Api.V1.Lead',
      ),
    },
    "a namespace's block sees the import alias that another exports": {
      'src/main.ts': using(
        `interface User ${TWIN}\nnamespace Real { export interface User ${TAGGED} }\ndeclare namespace Api { export import User = Real.User }\nnamespace Api { export type Lead = User }`,
        'Api.Lead',
      ),
    },
    'a class expression is no type beside an imported one': {
      'src/user.ts': `export interface User ${TAGGED}`,
      'src/main.ts': using("import type { User } from './user'\nconst User = class { secret = 1 }"),
    },
    'rootDirs count': {
      'tsconfig.json': tsconfig({ rootDirs: ['src', 'generated'] }),
      'generated/user.ts': `export interface User ${TAGGED}`,
      'src/main.ts': importing('./user'),
    },
    'allowJs lets an import land on JavaScript': {
      'tsconfig.json': tsconfig({ allowJs: true }),
      'src/user.js': 'export class User {\nid = 0\n/** @pex admin:r */\nsecret = 0\n}',
      'src/main.ts': importing('./user.js'),
    },
    'a rule in an augmentation holds': {
      ...lib(`export interface User ${TWIN}`),
      'src/more.d.ts': `import 'lib'\ndeclare module 'lib' { interface User ${TAGGED} }`,
      'src/main.ts': importing('lib'),
    },
    "an augmentation can't loosen an inherited rule": {
      ...lib(`interface Base ${TAGGED}\nexport interface User extends Base {}`),
      'src/more.ts':
        "export {}\ndeclare module 'lib' { interface User {\n/** @pex admin:r,user:r */\nsecret: number } }",
      'src/main.ts': importing('lib'),
    },
    "an augmentation in a package's bare import holds": {
      ...lib(`import './plugin'\nexport interface User ${TWIN}`),
      'node_modules/lib/plugin.d.ts': `export {}\ndeclare module './index' { interface User ${TAGGED} }`,
      'src/main.ts': importing('lib'),
    },
    'an augmentation by another package that the file imports holds': {
      ...lib(`export interface User ${TWIN}`),
      'node_modules/plugin/index.d.ts': `export type Options = 1\ndeclare module 'lib' { interface User ${TAGGED} }`,
      'src/main.ts': `${importing('lib')}\nimport type { Options } from 'plugin'`,
    },
    'an augmentation in a file that only an import brings in holds': {
      'tsconfig.json': tsconfig({}, { files: ['src/main.ts', 'src/start.ts'] }),
      ...lib(`export interface User ${TWIN}`),
      'src/start.ts': "export { setUp } from './plugin'",
      'src/plugin.ts': `export const setUp = 1\ndeclare module 'lib' { interface User ${TAGGED} }`,
      'src/main.ts': importing('lib'),
    },
    'an augmentation in typeRoots holds': {
      'tsconfig.json': tsconfig({ typeRoots: ['./types'], types: ['more'] }, { include: ['src'] }),
      ...lib(`export interface User ${TWIN}`),
      'types/more/index.d.ts': `import 'lib'\ndeclare module 'lib' { interface User ${TAGGED} }`,
      'src/main.ts': importing('lib'),
    },
    'an ambient module is preferred to a package': {
      ...lib(`export interface User ${TWIN}`),
      'src/lib.d.ts': `declare module 'lib' {\nexport interface User ${TAGGED}\n}`,
      'src/main.ts': importing('lib'),
    },
    'a global type is found': {
      'src/globals.ts': `export {}\ndeclare global { interface User ${TAGGED} }`,
      'src/main.ts': using(''),
    },
    'a tagged global File is no well-known type': {
      'src/globals.d.ts': `interface File ${TAGGED}`,
      'src/main.ts': using('', 'File'),
    },
    'a tagged Moment from a package is no well-known type': {
      ...lib(`export interface Moment ${TAGGED}`),
      'src/main.ts': importing('lib', 'Moment'),
    },
    'a tagged Binary in a declaration file is no well-known type': {
      'src/binary.d.ts': `export class Binary ${TAGGED}`,
      'src/main.ts': importing('./binary', 'Binary'),
    },
  }),
)('%s', (_, files) => {
  const { read } = build(project(files))
  expect([read('user'), read('admin')]).toEqual([{ id: 1 }, { id: 1, secret: 2 }])
})

test('a TypeScript import that lands on JavaScript without types is an error', () => {
  const root = project({
    'src/user.js': 'export class User { id = 0 }',
    'src/main.ts': importing('./user.js'),
  })
  expect(() => build(root)).toThrow(/unresolved-type: .*"\.\/user\.js" is JavaScript without types/)
})

test('a well-known name is an error if its type holds a tagged one', () => {
  const root = project({
    ...lib(`interface User ${TAGGED}\nexport interface Moment { by: User }`),
    'src/main.ts': importing('lib', 'Moment'),
  })
  expect(() => build(root)).toThrow(/opaque-hides-rules/)
})

test.each([
  ['const Base = mixin(Object)\nclass User extends Base {}', 'Base is the result of an expression'],
  ['class User extends Error {}', 'Error is a type of the standard library'],
])('without a compiler, %j says what its base is', (head, reason) => {
  expect(() => build(project({ 'src/main.ts': using(head) }))).toThrow(reason)
})

test("a file outside the tsconfig's folder uses its paths", () => {
  const root = scratch({
    'app/tsconfig.json': tsconfig({ paths: { '@/*': ['./*'] } }, { include: ['.', '../shared'] }),
    'app/user.ts': `export interface User ${TAGGED}`,
    'shared/main.ts': importing('@/user'),
  })
  const { read } = build(root, createProject({}, join(root, 'app')), 'shared/main.ts')
  expect(read()).toEqual({ id: 1 })
})

describe('an augmentation', () => {
  const files = { ...lib(`export interface User ${TAGGED}`), 'src/main.ts': importing('lib') }
  const adding = (tag) => ({
    'src/more.ts': `export {}\ndeclare module 'lib' { interface User {\n${tag}\nextra: number } }`,
  })

  test('adds a field that comes out only with a rule of its own', () => {
    const root = project({ ...files, ...adding('') })
    const pass = createProject({}, root)
    const first = build(root, pass)
    expect(first.read('admin')).toEqual({ id: 1, secret: 2 })
    expect(first.dependencies).toContain(join(root, 'src/more.ts'))

    writeFiles(root, adding('/** @pex admin:r */'))
    pass.refresh()
    expect(build(root, pass).read('admin')).toEqual(VALUE)
  })

  test('through two modules is refused, since tsc may then keep two types', () => {
    const root = project({
      ...files,
      ...adding('/** @pex user:r */'),
      'src/barrel.ts': "export type { User } from 'lib'",
      'src/other.ts': "export {}\ndeclare module './barrel' { interface User { more: 1 } }",
    })
    // The compiler is no help here, so it must not be asked in our place.
    symlinkSync(
      join(REPO, 'node_modules/typescript'),
      join(root, 'node_modules/typescript'),
      'junction',
    )
    expect(() => build(root)).toThrow(
      /other\.ts:2:\d+ unresolved-type: .* through several modules, "lib" and "\.\/barrel"/,
    )
    writeFiles(root, {
      'src/other.ts': "export {}\ndeclare module 'lib' { interface User { more: 1 } }",
    })
    expect(build(root).read()).toEqual({ id: 1, extra: 3 })
  })

  test('in a new file is seen after a refresh', () => {
    const root = project(files)
    const pass = createProject({}, root)
    expect(build(root, pass).read('admin')).not.toEqual(VALUE)
    writeFiles(root, adding('/** @pex admin:r */'))
    pass.refresh()
    expect(build(root, pass).read('admin')).toEqual(VALUE)
  })

  test('is read afresh in a large project too', () => {
    const many = Array.from({ length: 200 }, (_, i) => [`src/file${i}.ts`, 'export {}'])
    const root = project({
      ...files,
      ...Object.fromEntries(many),
      'src/more.ts': "export {}\ndeclare module 'lib' {}",
    })
    const pass = createProject({}, root)
    expect(build(root, pass).read('admin')).not.toEqual(VALUE)
    writeFiles(root, adding('/** @pex admin:r */'))
    pass.refresh()
    expect(build(root, pass).read('admin')).toEqual(VALUE)
  })

  test('is found behind a link, even where links run in a circle', () => {
    const root = project({ ...files, 'tsconfig.json': tsconfig({}, { include: ['src'] }) })
    writeFiles(join(root, 'elsewhere'), adding('/** @pex admin:r */'))
    symlinkSync(join(root, 'elsewhere/src'), join(root, 'src/linked'), 'junction')
    for (const name of ['a', 'b'])
      symlinkSync(join(root, 'src'), join(root, 'elsewhere/src', name), 'junction')
    expect(build(root).read('admin')).toEqual(VALUE)
  })

  test('that we wrote ourselves is no dependency', () => {
    const root = project({
      'src/user.ts': `export interface User ${TAGGED}`,
      'src/main.ts': importing('./user'),
    })
    const { path, text } = planDeclarationFile(createProject({}, root), root)
    writeFiles('/', { [path]: text })
    expect(text).toContain('declare module')
    expect(build(root).dependencies).not.toContain(path)
  })
})

describe('the setting tsconfig', () => {
  const files = {
    'tsconfig.json': tsconfig({}, { include: ['other'] }),
    'tsconfig.app.json': tsconfig({ paths: { lib: ['./src/user.ts'] } }, { include: ['src'] }),
    ...lib(`export interface User ${TWIN}`),
    'src/user.ts': `export interface User ${TAGGED}`,
    'src/main.ts': importing('lib'),
  }
  const naming = (path) => ({ 'package.json': json({ fieldtags: { tsconfig: path } }) })

  test('names a config relative to its package.json, which is then a dependency', () => {
    const root = scratch({ ...files, ...naming('tsconfig.app.json') })
    const { read, dependencies } = build(root, createProject({}, join(root, 'src')))
    expect(read()).toEqual({ id: 1 })
    expect(dependencies).toContain(join(root, 'tsconfig.app.json'))
  })

  test("is relative to the root as a plugin's option, which wins", () => {
    const root = scratch({ ...files, ...naming('tsconfig.json') })
    const pass = createProject({ tsconfig: '../tsconfig.app.json' }, join(root, 'src'))
    expect(build(root, pass).read()).toEqual({ id: 1 })
  })

  test('decides where the declaration file goes and what it covers', () => {
    const root = scratch({ ...files, ...naming('tsconfig.app.json') })
    const { path, text, warnings } = planDeclarationFile(createProject({}, root), root)
    expect([path, warnings]).toEqual([join(root, 'src/fieldtags.d.ts'), []])
    expect(text).toContain('secret')
  })

  test.each([
    ['missing', {}, /package.json:1:\d+ invalid-setting: .*"config.json", which is not there/],
    ['no JSON', { 'config.json': '{ "compilerOptions": ' }, /config.json:1:1 invalid-setting/],
    [
      'without its base',
      { 'config.json': json({ extends: './gone.json' }) },
      /invalid-setting: .*gone.json/,
    ],
  ])('is an error if the config is %s', (_, more, message) => {
    const root = scratch({ ...files, ...naming('config.json'), ...more })
    expect(() => build(root)).toThrow(message)
    expect(() => planDeclarationFile(createProject({}, root), root)).toThrow(message)
  })
})

test.each([
  ['renames its keys', '{ [K in keyof User as `x${K}`]: User[K] }'],
  ['wraps each field', '{ [K in keyof User]: User[K] | null }'],
  ["takes a tagged type's names", "{ [K in Exclude<keyof User, 'id'>]: number }"],
])('without a compiler, a mapped type that %s is refused', (_, type) => {
  const root = project({ 'src/main.ts': using(`interface User ${TAGGED}`, type) })
  expect(() => build(root)).toThrow(/unsupported-type: .*a mapped type/)
})

test('a subclass of a well-known value class is one value', () => {
  const root = project({
    ...lib('export class Decimal { readonly d: number[]; toJSON(): string }'),
    'src/main.ts': `${using("import type { Decimal } from 'lib'\ndeclare class Price extends Decimal {}", 'Price')}
      class Amount { d = [1]; toString() { return '1.5' } toJSON() { return '1.5' } }
      export const text = model.stringify({ lead: new Amount() }, 'user')`,
  })
  const path = join(root, 'src/main.ts')
  const { code } = createProject({}, root).transformSync(readFileSync(path, 'utf8'), path)
  expect(execute(code, path).text).toBe('{"lead":"1.5"}')
})

test('a declaration file may say declare again inside a block, as skipLibCheck allows', async () => {
  const root = scratch({
    'tsconfig.json': '{}',
    'typings.d.ts':
      "declare module 'lib' {\n  declare interface User {\n    /** @pex admin:r */\n    pin: string\n  }\n}",
    'main.ts':
      "import { permissions } from 'fieldtags/macro'\nimport type { User } from 'lib'\nexport const seen = permissions<User>().fields('admin')",
  })
  const path = join(root, 'main.ts')
  expect(execute(await ENGINES.swc(path, root), path).seen).toEqual(['pin'])
})
