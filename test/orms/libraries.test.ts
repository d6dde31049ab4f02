import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import * as core from './support/core.ts'
import {
  caseText,
  COMPILERS,
  expand,
  generateClient,
  HOME,
  load,
  projectWith,
  useCompiler,
} from './support/projects.ts'

const prisma = (schema, main) => ({
  'schema.prisma': schema(caseText('schema.prisma')),
  'main.ts': main(caseText('prisma.ts')),
})
const same = (text) => text
const plain = (name) => ({ name, files: { 'main.ts': caseText(`${name}.ts`) } })

/** Prisma 6 with its usual generator, which writes declaration files, and with no engine to download. */
function generateWithPrisma6(root) {
  mkdirSync(join(root, 'node_modules/@prisma'))
  for (const name of ['@prisma/client', '@prisma/adapter-pg', 'prisma'])
    symlinkSync(join(HOME, 'prisma6/node_modules', name), join(root, 'node_modules', name))
  generateClient(root, join(HOME, 'prisma6'))
}

const LIBRARIES = [
  ...[
    'zod',
    'schemas',
    'drizzle',
    'kysely',
    'owners',
    'typeorm',
    'mikro-orm',
    'sequelize',
    'mongoose',
  ].map(plain),
  { name: 'zod 3', files: { 'main.ts': caseText('zod.ts').replace("from 'zod'", "from 'zod3'") } },
  { name: 'Prisma 7', files: prisma(same, same), prepare: generateClient },
  {
    name: 'Prisma 6',
    files: prisma(
      (text) =>
        text
          .replace('"prisma-client"', '"prisma-client-js"\n  engineType = "client"')
          .replace('./client', './node_modules/rows')
          .replace('"postgresql"', '$&\n  url = env("DATABASE_URL")'),
      (text) => text.replace('./client/client', 'rows'),
    ),
    prepare: generateWithPrisma6,
  },
]

/**
 * Each call's object types, as their fields with wire names and rules. Prisma's aggregates and filters have no one
 * model behind them, so compilers differ in their names and in the order of their fields, and then so does the code.
 */
function rulesOfCalls(root) {
  const project = core.createProject({}, root)
  const described = ({ fields }) =>
    fields
      .map(({ name, wire, optional, rule }) => JSON.stringify([name, wire, optional, rule]))
      .sort()
      .join()
  const calls = project.inspect(join(root, 'main.ts'), (workspace) =>
    core
      .callsIn(workspace, new core.Resolvers(workspace), [])
      .map((call) => [...new Set(core.planCall(call, []).objects.map(described))].sort()),
  )
  project.close()
  expect(calls.length).toBeGreaterThan(5)
  return calls
}

describe.each(LIBRARIES)('$name', ({ files, prepare }) => {
  test('is the same under each compiler, and no marker comes out of real rows', async () => {
    const root = projectWith(COMPILERS[0], files)
    prepare?.(root)
    const [first, ...others] = COMPILERS.map((compiler) => {
      useCompiler(root, compiler)
      return prepare ? rulesOfCalls(root) : expand(root)
    })
    for (const other of others) expect.soft(other).toEqual(first)
    const cases = Object.entries((await load(root, prepare ? expand(root) : first)).cases)
    expect(cases.length).toBeGreaterThan(0)
    for (const [behaviour, [work, expected]] of cases)
      expect.soft(work(), behaviour).toStrictEqual(expected)
  })
})
