import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, inject, test } from 'vitest'
import { cli, node, userProject } from '../support/installed.ts'
import {
  caseText,
  generateClient,
  HOME,
  projectWith,
  TSCONFIG,
  useCompiler,
} from './support/projects.ts'

const MACROS = "import { permissions } from 'fieldtags/macro'\n"
const TABLE = `import { integer, pgTable, text } from 'drizzle-orm/pg-core'
/** @roles admin,user */
export const users = pgTable('users', {
  name: text().notNull(),
  /** @pex admin:rw */
  salary: integer().notNull(),
})
`
const CALL = `${MACROS}import type { users } from './table'\nexport const Users = permissions<typeof users.$inferSelect>()\n`
const codes = (root) =>
  JSON.parse(cli(root, 'check', '--format', 'json').stdout).map(
    ({ code, file, line }) => `${code} ${file}:${line}`,
  )

describe('a Drizzle table', () => {
  const files = {
    'table.ts': `${TABLE}export type User = typeof users.$inferSelect\n`,
    'main.ts': CALL,
  }

  test('passes check, and audit says where each rule is from', () => {
    const root = projectWith('typescript7', files)
    expect(codes(root)).toEqual([])
    expect(cli(root, 'audit').stdout).toMatch(/salary +rcu +--- +.*users/)
  })

  test('has a schema for each role', () => {
    const root = projectWith('typescript7', files)
    const keys = (role) =>
      JSON.parse(cli(root, 'schema', '--type', 'User', '--role', role).stdout).required
    expect([keys('user'), keys('admin')]).toEqual([['name'], ['name', 'salary']])
  })
})

describe('a query', () => {
  const query = (selection) => ({
    'table.ts': TABLE.replace('@roles admin,user', '@derive owner: name == who.name').replace(
      'admin:rw',
      'admin:rw,owner:r',
    ),
    'main.ts': `${MACROS}import { drizzle } from 'drizzle-orm/pglite'
import { users } from './table'
const query = drizzle.mock().select({ ${selection} }).from(users)
export const Rows = permissions<Awaited<typeof query>>()\n`,
  })

  test('has the place where each rule was read in audit, and a table of 649e72e still passes', () => {
    const root = projectWith('typescript7', {
      ...query('name: users.name, pay: users.salary'),
      'PERMISSIONS.md': readFileSync(join(HOME, '../fixtures/stored/query-audit.md.txt'), 'utf8'),
    })
    expect(cli(root, 'audit').stdout).toContain('pay ← users.salary (main.ts:4)')
    expect(cli(root, 'audit', '--output', 'PERMISSIONS.md', '--check').status).toBe(0)
  })

  test('without the field that tells its owner gets a warning', () => {
    const root = projectWith('typescript7', query('pay: users.salary'))
    expect(codes(root)).toEqual(['lost-owner main.ts:4'])
  })
})

test('a value that takes too many steps to follow is refused', () => {
  // Each of these objects can have each of the others under each of its keys.
  const keys = Array.from({ length: 400 }, (_, at) => `key${at}: all`).join()
  const root = projectWith('typescript7', {
    'main.ts': `${MACROS}interface User {\n/** @pex admin:r */\npin: string }
function tangle(user: User) {
  const all: any[] = [user]
  ${`all.push({ ${keys} })\n`.repeat(400)}
  return { text: JSON.stringify(all) }
}
permissions<ReturnType<typeof tangle>>()`,
  })
  expect(cli(root, 'expand', 'main.ts').output).toMatch(/limit-exceeded: The number of steps/)
})

test('check reports a tag that no type carries, and a wrong one in a schema that no call reaches', () => {
  const root = projectWith('typescript7', {
    'table.ts': TABLE.replace('admin:rw', 'admin:x')
      .replace('  name:', '  ...stamps,\n  name:')
      .replace('/** @roles', 'const stamps = {\n/** @pex admin:r */\nat: text() }\n$&'),
    'other.ts': `const config = {\n/** @pex admin:r */\nport: 1 }\nexport const text = JSON.stringify({\n/** @pex admin:r */\nconfig })\n/** @pex admin:r */\nexport const limit = Math.max(1, 2)\n`,
  })
  expect(codes(root).toSorted()).toEqual([
    'malformed-tag table.ts:9',
    'stray-tag other.ts:2',
    'stray-tag other.ts:5',
    'stray-tag other.ts:7',
  ])
})

test('check reports a call for which the compiler reads another declaration', () => {
  const model = (tag) =>
    `export interface User {\n/** @pex user:r */\nid: number\n${tag}\npin: string }`
  // The compiler's copy is made to differ from the file that the fast way reads.
  const root = projectWith('typescript', {
    'user.ts': model(''),
    'main.ts': `${MACROS}import type { User } from './user'\npermissions<User>()`,
    'tight.ts': model('/** @pex admin:r */'),
    'divert.cjs': `const { sys } = require('typescript')
const { readFile } = sys
sys.readFile = (path) => (path.endsWith('/user.ts') ? "export * from './tight'" : readFile(path))`,
  })
  expect(codes(root)).toEqual([])
  const { status, output } = node(
    root,
    '--require',
    './divert.cjs',
    join(inject('package'), 'dist/bin.mjs'),
    'check',
  )
  expect(status).toBe(1)
  expect(output).toContain(
    'main.ts:3:13 compiler-differs: fieldtags and the compiler disagree: "pin" is open here, and allows read admin for the compiler.',
  )
})

test('a table whose rules would not survive in a declaration file is refused on both sides', () => {
  const options = {
    ...TSCONFIG.compilerOptions,
    noEmit: false,
    allowImportingTsExtensions: false,
    declaration: true,
    outDir: 'dist',
  }
  const root = projectWith('typescript7', {
    'db/package.json': '{ "name": "db", "type": "module", "types": "dist/table.d.ts" }',
    'db/tsconfig.json': JSON.stringify({ compilerOptions: options }),
    'db/table.ts': TABLE,
    'app/main.ts': CALL.replace('./table', '../db/dist/table'),
  })
  expect(node(root, join(HOME, 'node_modules/typescript7/bin/tsc'), '-p', 'db').output).toBe('')
  expect(codes(join(root, 'db'))).toEqual(['lost-tag table.ts:5'])
  expect(cli(root, 'expand', 'app/main.ts').output).toMatch(/db\/dist\/table\.js:\d+:\d+ lost-tag/)
})

describe('a Prisma schema', () => {
  const main = `${MACROS}import type { User } from './client/client'\npermissions<User>()\n`
  const generated = () => {
    const root = projectWith('typescript7', {
      'schema.prisma': caseText('schema.prisma'),
      'main.ts': main,
    })
    generateClient(root)
    return root
  }
  const edit = (root, from, to) =>
    writeFileSync(join(root, 'schema.prisma'), caseText('schema.prisma').replace(from, to))

  test('passes check until its tags differ from the client, which also stops a build', () => {
    const root = generated()
    expect(codes(root)).toEqual([])
    edit(root, '  prefs ', '  /// @pex admin:r\n  prefs ')
    expect(codes(root)).toEqual(['stale-client schema.prisma:20'])
    expect(cli(root, 'expand', 'main.ts').output).toContain('stale-client')
    rmSync(join(root, 'main.ts'))
    expect(codes(root)).toEqual(['stale-client schema.prisma:20'])
  })

  test('must not have a rule in a plain comment, or on what is no field', () => {
    const root = projectWith('typescript7', { 'schema.prisma': '' })
    edit(root, '  prefs ', '  // @pex admin:r\n  prefs ')
    expect(codes(root)).toEqual(['dropped-tag schema.prisma:19'])
    edit(root, 'datasource', '/// @pex admin:r\ndatasource')
    expect(codes(root)).toEqual(['stray-tag schema.prisma:6'])
  })
})

describe('where the compiler gives no answer', () => {
  const TYPE = 'interface User {\n/** @pex admin:r */\npin: string }\n'
  const asked = `${MACROS}${TYPE}permissions<User extends object ? User : never>()\n`
  const endless = `${MACROS}${TYPE}type Grow<T> = T extends unknown ? { user: User; next: Grow<[T]> } : never\npermissions<Grow<1>>()\n`
  const loop = `${MACROS}${TYPE}type Loop<T> = T extends unknown ? Loop<[T]> : never\npermissions<{ user: User; loop: Loop<1> }>()\n`

  test.each([
    [
      'no TypeScript',
      undefined,
      asked,
      '{}',
      /TypeScript is not installed[^]*npm install --save-dev typescript/,
    ],
    ...['typescript', 'typescript7'].flatMap((compiler) => [
      [
        `a wrong option, ${compiler}`,
        compiler,
        asked,
        '{ "compilerOptions": { "strict": "yes" } }',
        /tsconfig\.json:1:1 invalid-setting: .*expected a boolean at line 1/,
      ],
      [
        `a tsconfig that is no JSON, ${compiler}`,
        compiler,
        asked,
        '{ "compilerOptions": ',
        /tsconfig\.json:1:1 invalid-setting/,
      ],
      [`a type that grows for ever, ${compiler}`, compiler, endless, '{}', /limit-exceeded/],
      [
        `a type that never resolves, ${compiler}`,
        compiler,
        loop,
        '{}',
        /unresolved-type: The type of "loop".*no end/,
      ],
    ]),
  ])(
    '%s is a clear error, which writes nothing and leaves no process',
    (_, compiler, main, tsconfig, message) => {
      const root = userProject({ 'main.ts': main, 'tsconfig.json': tsconfig })
      if (compiler) useCompiler(root, compiler)
      const before = readdirSync(root)
      const { status, output } = cli(root, 'types')
      expect(output).toMatch(message)
      expect([status, readdirSync(root), processesIn(root)]).toEqual([1, before, []])
    },
  )

  test("a bundler's build ends the compiler, though the process goes on", () => {
    const root = userProject({
      'main.ts': asked,
      'tsconfig.json': '{}',
      'build.js': `import { execFileSync } from 'node:child_process'
import { setTimeout } from 'node:timers/promises'
import { build } from 'vite'
import fieldtags from 'fieldtags/vite'
const compilers = () => execFileSync('ps', ['-eo', 'args'], { encoding: 'utf8' }).split('\\n').filter((line) => line.includes('--api') && line.includes(process.cwd())).length
const spy = { name: 'spy', transform(code, id) { if (id.endsWith('main.ts')) console.log('during', compilers()) } }
await build({ logLevel: 'silent', plugins: [fieldtags(), spy], build: { ssr: 'main.ts' } })
for (let tries = 0; tries < 100 && compilers() > 0; tries++) await setTimeout(50)
console.log('after', compilers())`,
    })
    useCompiler(root, 'typescript7')
    expect(node(root, 'build.js').output).toBe('during 1\nafter 0\n')
  })
})

test('a project without inferred types never loads the compiler', () => {
  const root = userProject({
    'main.ts': `${MACROS}interface User {\n/** @pex admin:r */\npin: string }\npermissions<Partial<User>>()\n`,
    'tsconfig.json': '{}',
    'node_modules/typescript/package.json': '{ "version": "6.0.0", "main": "index.js" }',
    'node_modules/typescript/index.js': "console.error('loaded'); process.exit(3)",
  })
  for (const command of [['expand', 'main.ts'], ['types'], ['audit']])
    expect(cli(root, ...command).status).toBe(0)
  expect(cli(root, 'check').status).toBe(3)
})

function processesIn(root) {
  const all = execFileSync('ps', ['-eo', 'args'], { encoding: 'utf8' }).split('\n')
  return all.filter((line) => line.includes(root))
}
