import { join } from 'node:path'
import { readText } from '@fieldtags/core/node'
import { describe, expect, test } from 'vitest'
import * as core from './support/core.ts'
import { COMPILERS, generateClient, HOME, TSCONFIG, useCompiler } from './support/projects.ts'
import { casesIn, filtersIn, outcomeOf, projectFor, run } from './support/results.ts'

const textOf = (name) => readText(join(HOME, 'flows', name))
const LOOSE = JSON.stringify({ compilerOptions: { ...TSCONFIG.compilerOptions, strict: false } })

const MODULES = [
  { name: 'functions' },
  { name: 'loose', files: { 'tsconfig.json': LOOSE } },
  { name: 'schemas' },
  { name: 'drizzle' },
  { name: 'kysely' },
  { name: 'prisma', files: { 'schema.prisma': textOf('schema.prisma') }, prepare: generateClient },
]

describe.each(MODULES)('the results of $name', ({ name, files, prepare }) => {
  test('are filtered by their inferred types as expected, under each compiler', async () => {
    const module = textOf(`${name}.ts`)
    const root = projectFor(COMPILERS[0], module, files)
    prepare?.(root)
    const { results, exports } = await run(root, module)
    for (const compiler of COMPILERS) {
      useCompiler(root, compiler)
      const filters = filtersIn(core, root)
      const outcomes = casesIn(module).map((one, at) => [one, outcomeOf(filters[at], results[at])])
      expect.soft(Object.fromEntries(outcomes), compiler).toEqual(exports.expected)
    }
  })
})
