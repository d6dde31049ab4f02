import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { SPY, spied } from '../installed/cache/support.ts'
import { binary } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import { COMPILERS, generateClient, projectWith, useCompiler } from './support/projects.ts'

const MACROS = "import { permissions } from 'fieldtags/macro'\n"
const expand = (root) => spied(root, binary(), 'expand', 'main.ts')

test("a Drizzle table comes from the cache, but never from another TypeScript's entry", () => {
  const root = projectWith(COMPILERS[0], {
    'spy.cjs': SPY,
    'main.ts': `${MACROS}import { integer, pgTable } from 'drizzle-orm/pg-core'
const users = pgTable('users', {
  /** @pex admin:rw */
  salary: integer().notNull(),
})
export const Users = permissions<typeof users.$inferSelect>()\n`,
  })
  for (const compiler of COMPILERS) {
    useCompiler(root, compiler)
    const { status, stdout, loaded } = expand(root)
    expect([status, loaded]).toEqual([0, 'parser, compiler'])
    expect(expand(root)).toMatchObject({ stdout, loaded: 'nothing' })
  }
})

test('a new Prisma schema is held against a client whose rules are in the cache', () => {
  const schema = (reader) => `generator client {
  provider = "prisma-client"
  output   = "./client"
}

datasource db {
  provider = "postgresql"
}

model User {
  id     Int @id
  /// @pex ${reader}:r
  salary Int
}
`
  const root = projectWith('typescript7', {
    'spy.cjs': SPY,
    'schema.prisma': schema('user'),
    'main.ts': `${MACROS}import type { User } from './client/client'\nexport const Users = permissions<User>()\n`,
  })
  generateClient(root)
  rmSync(join(root, 'schema.prisma'))
  expect(expand(root).status).toBe(0)
  expect(expand(root)).toMatchObject({ status: 0, loaded: 'nothing' })

  writeFiles(root, { 'schema.prisma': schema('boss') })
  expect(expand(root)).toMatchObject({ status: 1, stderr: expect.stringContaining('stale-client') })
})
