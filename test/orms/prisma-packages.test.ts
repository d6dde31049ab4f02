import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readText } from '@fieldtags/core/node'
import { describe, expect, test } from 'vitest'
import { exec, node } from '../support/installed.ts'
import { expand, HOME, load, projectWith, refusals, TSCONFIG } from './support/projects.ts'

const SCHEMA = readText(join(HOME, 'flows/schema.prisma'))
const [HEAD, MODELS] = SCHEMA.split(/(?=\/\/\/ @derive)/)
const MACROS = "import { permissions } from 'fieldtags/macro'\n"

function generate(root, schema) {
  const prisma = join(HOME, 'node_modules/prisma/build/index.js')
  const PATH = `${join(HOME, 'node_modules/.bin')}:${process.env.PATH}`
  const { status, output } = exec(
    root,
    process.execPath,
    [prisma, 'generate', '--schema', schema],
    { PATH },
  )
  expect(status, output).toBe(0)
}

const valueOf = async (root) => (await load(root, expand(root))).default
const codes = (root) =>
  refusals(root).map(({ code, file }) => `${code} ${file.slice(root.length + 1)}`)

function tighten(root, path) {
  const text = readText(join(root, path))
  writeFileSync(join(root, path), text.replace('  name  String', '  /// @pex admin:r\n$&'))
}

describe('a client in a package of the workspace', () => {
  const main = `${MACROS}import type { Prisma } from 'db'
const Posts = permissions<Prisma.PostGetPayload<{ include: { author: { include: { cards: true } } } }>>()
const post = { id: 7, title: 'Notes', authorId: 1, author: { id: 1, name: 'Ada', pin: '1', cards: [] } }
const callers = [{ id: 1, roles: [] }, { id: 2, roles: ['author'] }, 'admin']
export default callers.map((who) => Object.keys(Posts.extract(post, who).author))`

  test.each([
    ['as its source', './src/client/client.ts'],
    ['compiled', './dist/client/client.js'],
  ])('%s has the rules, the owners and the test for a stale client', async (_, entry) => {
    const compilerOptions = {
      ...TSCONFIG.compilerOptions,
      noEmit: false,
      rewriteRelativeImportExtensions: true,
      declaration: true,
      rootDir: 'src',
      outDir: 'dist',
    }
    const root = projectWith('typescript7', {
      'db/package.json': JSON.stringify({ name: 'db', type: 'module', exports: entry }),
      'db/tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
      'db/prisma/schema.prisma': SCHEMA.replace('./client', '../src/client'),
      'tsconfig.json': JSON.stringify({ ...TSCONFIG, include: ['main.ts'] }),
      'main.ts': main,
    })
    symlinkSync(join(root, 'db'), join(root, 'node_modules/db'))
    generate(root, 'db/prisma/schema.prisma')
    expect(node(root, join(HOME, 'node_modules/typescript7/bin/tsc'), '-p', 'db').output).toBe('')
    expect(await valueOf(root)).toEqual([
      ['id', 'name', 'pin'],
      ['id', 'name'],
      ['id', 'name', 'pin', 'cards'],
    ])
    tighten(root, 'db/prisma/schema.prisma')
    expect(codes(root)).toEqual(['stale-client db/prisma/schema.prisma'])
  })
})

describe('a stale client is found', () => {
  const main = (client) =>
    `${MACROS}import type { User } from './${client}/client'\npermissions<User>()`

  test('where the generator block is in a subfolder of the schema', () => {
    const root = projectWith('typescript7', {
      'prisma/setup/main.prisma': HEAD.replace('./client', '../../client'),
      'prisma/models/all.prisma': MODELS,
      'main.ts': main('client'),
    })
    generate(root, 'prisma')
    expect(codes(root)).toEqual([])
    tighten(root, 'prisma/models/all.prisma')
    expect(codes(root)).toEqual(['stale-client prisma/models/all.prisma'])
  })

  test('against its own schema, where a package has two', () => {
    const root = projectWith('typescript7', {
      'a/schema.prisma': SCHEMA,
      'b/schema.prisma': SCHEMA,
      'main.ts': main('b/client'),
    })
    generate(root, 'b/schema.prisma')
    tighten(root, 'a/schema.prisma')
    expect(codes(root)).toEqual([])
    tighten(root, 'b/schema.prisma')
    expect(codes(root)).toEqual(['stale-client b/schema.prisma'])
  })
})

describe('inputs', () => {
  const project = (main, head = '') => {
    const root = projectWith('typescript7', {
      'schema.prisma': head + SCHEMA,
      'main.ts': MACROS + main,
    })
    mkdirSync(join(root, 'zod'))
    generate(root, 'schema.prisma')
    return root
  }

  test('a relation takes the rule of its foreign key, from either side', async () => {
    const root = project(`import type { Prisma } from './client/client'
const [Posts, Users] = [permissions<Prisma.PostUpdateInput>(), permissions<Prisma.UserUpdateInput>()]
const body = { title: 'New', author: { connect: { id: 9 } } }
export default [
  Posts.accept(body, 'user', 'update'),
  Posts.accept(body, 'admin', 'update'),
  Users.accept({ name: 'Bo', posts: { connect: [{ id: 7 }] } }, 'user', 'update'),
]`)
    expect(await valueOf(root)).toEqual([
      { title: 'New' },
      { title: 'New', author: { connect: { id: 9 } } },
      { name: 'Bo' },
    ])
  })

  test("prisma-zod-generator's schemas have the rules of their models", async () => {
    const root = project(
      `import type { z } from 'zod'
import type { UserCreateManyInputObjectSchema as Typed, UserCreateManyInputObjectZodSchema as Plain } from './zod/schemas/objects/UserCreateManyInput.schema'
import type { UserInputSchema } from './zod/schemas/variants/input/User.input'
export default [
  permissions<z.infer<typeof Typed>>().fields('user', 'create'),
  permissions<z.infer<typeof Plain>>().fields('user', 'create'),
  permissions<z.infer<typeof UserInputSchema>>().fields('user', 'create'),
]`,
      'generator zod {\n  provider = "prisma-zod-generator"\n  output = "./zod"\n}\n',
    )
    expect(await valueOf(root)).toEqual([
      ['id', 'name'],
      ['id', 'name'],
      ['id', 'name', 'posts'],
    ])
  })

  test('a model that is chosen at run time is refused, and the mend works', async () => {
    const code = (type) => `import type { Card, PrismaClient, User } from './client/client'
declare const client: PrismaClient
const list = (model: 'user' | 'card')${type} => client[model].findMany()
export default permissions<{ user: User; rows: Awaited<ReturnType<typeof list>> }>().can('user', 'read', 'rows.pin')`
    const root = project(code(''))
    expect(refusals(root)).toMatchObject([
      { code: 'unresolved-type', mend: expect.stringContaining('the result type of the function') },
    ])
    writeFileSync(join(root, 'main.ts'), MACROS + code(': Promise<(User | Card)[]>'))
    expect(await valueOf(root)).toBe(false)
  })
})
