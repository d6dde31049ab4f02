import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, inject, test } from 'vitest'
import { CLEAN, heldAgainstTypes } from '../support/compilers.ts'
import { cli, node } from '../support/installed.ts'
import { REPO, writeFiles } from '../support/scratch.ts'
import { COMPILERS, expand, generateClient, HOME, load, projectWith } from './support/projects.ts'

const read = (...path) => readFileSync(join(...path), 'utf8')

function projectOf(compiler, name) {
  const root = projectWith(compiler, {
    'main.ts': read(HOME, 'types', `${name}.ts`),
    'expect.ts': read(REPO, 'test/fixtures/types/exact/expect.ts'),
    'postgres.d.ts': "declare module '*/postgres.mjs'",
  })
  const config = JSON.parse(read(root, 'tsconfig.json'))
  Object.assign(config.compilerOptions, {
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: 'dist',
  })
  writeFiles(root, { 'tsconfig.json': JSON.stringify(config) })
  symlinkSync(inject('package'), join(root, 'node_modules/fieldtags'))
  if (name === 'prisma') {
    writeFiles(root, { 'schema.prisma': read(HOME, 'types/schema.prisma') })
    generateClient(root)
  }
  return root
}

function tsc(root) {
  const { status, output } = node(root, 'node_modules/typescript/bin/tsc', '-p', '.')
  return { status, output }
}

describe.each(COMPILERS)('%s', (compiler) => {
  test.each(['drizzle', 'prisma', 'schemas'])(
    'the types of %s are exact, and are those of what is returned',
    async (name) => {
      const root = projectOf(compiler, name)
      const { results, facts, expected } = await load(root, expand(root))
      expect(facts).toEqual(expected)
      expect(JSON.stringify(results)).not.toContain('SECRET')
      expect(cli(root, 'types').output).toBe('wrote fieldtags.d.ts\n')
      writeFiles(root, {
        'returned.ts': heldAgainstTypes(results),
        // The file tells tsc not to check it, but here it must stand up to that too.
        'fieldtags.d.ts': '',
        'views.ts': read(root, 'fieldtags.d.ts').replace('@ts-nocheck', ''),
      })
      expect(tsc(root)).toEqual(CLEAN)
    },
  )

  test('files are generated for an alias of an inferred type', () => {
    const root = projectOf(compiler, 'schemas')
    for (const what of ['permissions', 'tags', 'accessors']) {
      const flags = ['--type', 'Account', '--output', `${what}.ts`]
      expect(cli(root, 'generate', what, 'main.ts', ...flags).output).toMatch(/^wrote/)
    }
    writeFiles(root, {
      'use.ts': `import { getName } from './accessors.js'
import { is } from './expect.js'
import type { Account } from './main.js'
import { AccountPermissions } from './permissions.js'
import { AccountNameJson } from './tags.js'
declare const account: Account
export const seen = AccountPermissions.extract(account, { roles: ['user'] })
is<Account['id']>()(seen.id)
is<string>()(seen[AccountNameJson] + getName(account))
// @ts-expect-error a user can't read it
seen.iban`,
    })
    expect(cli(root, 'types').status).toBe(0)
    expect(tsc(root)).toEqual(CLEAN)
  })
})
