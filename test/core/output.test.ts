import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Project } from '@fieldtags/core'
import { PIECES, piecesIn } from '@fieldtags/core/emit/pieces'
import { camelToSnake } from '@fieldtags/core/names'
import { NodeHost } from '@fieldtags/core/node'
import { swcReader } from '@fieldtags/core/read/swc'
import * as swc from '@swc/core'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { memoryProject } from '../support/memory.ts'
import { REPO, scratch } from '../support/scratch.ts'

const HEAD = "import { accessors, permissions } from 'fieldtags/macro'\n"
const USER =
  'interface User {\n  name: string\n  /** @pex admin:rw @json pay */\n  income: number\n}\n'
const expand = (source, path = '/app/main.ts') => memoryProject().transformSync(source, path)?.code

test('the generated code reads well', async () => {
  const source = `${HEAD}${USER}
const Users = permissions<User>()
export const show = (user: User) => Users.extract(user, 'user')

class Account {
  /** @accessor getter,setter */ #owner = ''
  static { accessors() }
}
`
  // As a bundler gets it, without the fixed routines. Their hash is left out too.
  const project = Object.assign(memoryProject(), { shares: true })
  const code = project
    .transformSync(source, '/app/main.ts')
    .code.replace(/(?<=fieldtags(?:_|\.shared\.))\w+/g, 'hash')
  await expect(`${source}\n${'-'.repeat(40)}\n${code}`).toMatchFileSnapshot('expanded.txt')
})

const RUNTIME = join(REPO, 'packages/core/src/emit/runtime')

test.each(readdirSync(RUNTIME).filter((name) => name.endsWith('.js')))(
  'each export of %s is one piece, whatever the line endings of the checkout',
  async (name) => {
    const pieces = piecesIn(readFileSync(join(RUNTIME, name), 'utf8').replace(/\r?\n/g, '\r\n'))
    expect(pieces.map(([piece]) => piece).sort()).toEqual(
      Object.keys(await import(join(RUNTIME, name))).sort(),
    )
    for (const [piece, text] of pieces) {
      expect(text).toBe(PIECES[piece])
      expect(swc.parseSync(text).body).toHaveLength(1)
      // In a component, an expansion is joined into one line.
      expect(text).not.toMatch(/\S +\/\/ |\/\*\*/)
    }
  },
)

test.each([
  ['Map<string, User>', /function (?:read|accept|merge)Map\(/],
  ['Set<User>', /function (?:read|accept)Set\(/],
  ['Record<string, User>', /function (?:each|accept)Entr/],
  ['unknown', /FreeForm\(/],
  ['Date', /dateOf/],
  ["{ kind: 'a' } | { kind: 'b' }", /Choice\(/],
])('the routines for %s are there only when a type has one', (type, routines) => {
  const source = (field) =>
    `${HEAD}${USER}interface Team { lead: User; more: ${field} }\nexport const Teams = permissions<Team>()`
  expect(expand(source('string'))).not.toMatch(routines)
  expect(expand(source(type))).toMatch(routines)
})

test('all else in the file stays byte for byte', () => {
  const [before, after] = [`\t// é 😀\r\n${USER}const  a =`, ' ;  /* end */\r\n']
  const code = expand(`${HEAD.trimEnd()}${'\n' + before}permissions<User>()${after}`)
  expect(code.startsWith(`\n${before}/* @__PURE__ */`) && code.endsWith(`)()${after}`)).toBe(true)
})

test.each([
  ['no import of the macros', 'export const permissions = 1'],
  ['only an import of types', "import type { View } from 'fieldtags/macro'"],
  ['the name only in a comment', '// fieldtags/macro'],
])('a file with %s is left alone', (_, source) => {
  expect(expand(source)).toBeUndefined()
})

test.each([
  [
    'a const that is only read from',
    'const Users = permissions<User>(); Users.can(a, b, c); Users?.fields(a)',
    ['can', 'fields'],
  ],
  ['a method read straight off the call', 'permissions<User>().clean(a, b)', ['clean']],
  ['a const that is passed on', 'const Users = permissions<User>(); use(Users)', 8],
  ['an exported const', 'export const Users = permissions<User>(); Users.can(a, b, c)', 8],
])('the methods emitted for %s are those that can be reached', (_, use, expected) => {
  const methods = [
    ...expand(HEAD + USER + use).matchAll(/^ {4}(\w+): (?:\(value, who|\w+Method\()/gm),
  ].map(([, name]) => name)
  expect(typeof expected === 'number' ? methods.length : methods).toEqual(expected)
})

test('an unused call is shaken out of the bundle', () => {
  const root = scratch({
    'model.ts': expand(
      `${HEAD}${USER}export const Users = permissions<User>()\nexport const Getters = accessors<User>()\nexport const used = 1`,
    ),
    'main.ts': "import { used } from './model'\nconsole.log(used)",
  })
  const { outputFiles } = buildSync({
    entryPoints: [join(root, 'main.ts')],
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
  })
  expect(outputFiles[0].text).toMatch(/^(?:var \w=1;)?console\.log\(\w\);\s*$/)
})

test('the script blocks of a component are expanded, and its markup is not', () => {
  const markup = '<template><p>permissions<User>() // @pex x:r</p></template>\n'
  const code = expand(
    `${markup}<script setup lang="ts" generic="T extends A<B>">\n${HEAD}${USER}const Users = permissions<User>()\n</script>`,
    '/app/a.vue',
  )
  expect(code.startsWith(markup)).toBe(true)
  expect(code).toContain('extractUser')
})

test('a barrel costs one parse for one name, and only that file is depended on', async () => {
  const models = Array.from({ length: 50 }, (_, i) => [
    `m${i}.ts`,
    `export ${USER.replace('User', `Model${i}`)}`,
  ])
  const barrel = models.map(([name]) => `export * from './${name}'`).join('\n')
  const root = scratch({ ...Object.fromEntries(models), 'index.ts': barrel })
  let parses = 0
  const counted = (parse) => (text, options) => (parses++, parse(text, options))
  const project = new Project(
    new NodeHost(root),
    swcReader({ parse: counted(swc.parse), parseSync: counted(swc.parseSync) }),
  )
  const source = `${HEAD}import type { Model7 } from './index.ts'\nexport const a = permissions<Model7>()`
  const transform = (name) => project.transform(source, join(root, name))

  const [{ dependencies }] = await Promise.all([transform('a.ts'), transform('b.ts')])
  expect(dependencies).toEqual(
    ['index.ts', 'm7.ts', 'package.json'].map((name) => join(root, name)),
  )
  expect(parses).toBe(4)

  writeFileSync(join(root, 'm7.ts'), models[7][1].replace('admin', 'owner'))
  project.refresh()
  expect((await transform('a.ts')).code).toContain('"owner"')
  expect(parses).toBe(5)
})

test('a name that two files of a barrel offer is an error', async () => {
  const root = scratch({
    'a.ts': `export ${USER}`,
    'b.ts': `export ${USER}`,
    'index.ts': "export * from './a'\nexport * from './b'",
  })
  const project = new Project(new NodeHost(root), swcReader(swc))
  await expect(
    project.transform(
      `${HEAD}import { User } from './index'\npermissions<User>()`,
      join(root, 'main.ts'),
    ),
  ).rejects.toThrow(/several "export \*" lines offer User/)
})

test.each([
  ['userID', 'user_id'],
  ['HTTPServer', 'http_server'],
  ['userIDs', 'user_ids'],
  ['address2Line', 'address2_line'],
  ['already_snake', 'already_snake'],
  ['prénomÉlève', 'prénom_élève'],
])('camelToSnake makes %s into %s', (name, snake) => {
  expect(camelToSnake(name)).toBe(snake)
})
