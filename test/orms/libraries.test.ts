import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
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

/** Prisma's aggregates have no one model behind them, and are named differently under 7. The order of shared
 * types follows their names. Each compiler also lists other members that never come out. */
const withoutNames = (code) =>
  code
    .replace(
      /\b(?:(?:extract|stringify|typeOf|shapeOf)[A-Z]|fieldtags_)\w*|\b\w+View\d*\b/g,
      'name',
    )
    .replace(/^ *(?:(?:const|return) \{ name\b|(?:fields|hidden|secrets|others): \[).*\n/gm, '')
    .split('\n')
    .sort()
    .join('\n')

describe.each(LIBRARIES)('$name', ({ files, prepare }) => {
  test('gives the same code under each compiler, and no marker comes out of real rows', async () => {
    const root = projectWith(COMPILERS[0], files)
    prepare?.(root)
    const [code, ...others] = COMPILERS.map((compiler) => {
      useCompiler(root, compiler)
      return expand(root)
    })
    const shown = prepare ? withoutNames : same
    for (const other of others) expect.soft(shown(other)).toBe(shown(code))
    const cases = Object.entries((await load(root, code)).cases)
    expect(cases.length).toBeGreaterThan(0)
    for (const [behaviour, [work, expected]] of cases)
      expect.soft(work(), behaviour).toStrictEqual(expected)
  })
})
