import { readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { REPO } from '../support/scratch.ts'

const CORE = join(REPO, 'packages/core/src')

/** Each import in a folder, as the file and what it leads to. */
function importsIn(folder) {
  return globSync(`${folder}/**/*.ts`, { cwd: CORE }).flatMap((file) =>
    [...readFileSync(join(CORE, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(
      ([, path]) => `${file} -> ${relative(CORE, join(CORE, dirname(file), path))}`,
    ),
  )
}

test.each([
  ['check', /-> (?:resolve|emit|declare|node)\//],
  ['resolve/compiler', /-> resolve\/(?:flow|adapters|inferred|exits)\//],
  ['resolve/flow', /-> resolve\/(?:adapters|inferred|exits|written)\//],
  ['resolve/adapters', /-> resolve\/(?:inferred|exits)\//],
  ['resolve/inferred', /-> resolve\/exits\//],
  ['model', /-> (?:resolve|check|expand|emit|declare|node)\//],
])('%s imports nothing from the folders that build on it', (folder, forbidden) => {
  const imports = importsIn(folder)
  expect(imports.length).toBeGreaterThan(10)
  expect(imports.filter((line) => forbidden.test(line))).toEqual([])
})

test('the flow engine names no library', () => {
  const files = globSync('resolve/flow/**/*.ts', { cwd: CORE })
  const library = /drizzle|prisma|kysely|typeorm|mongoose|zod|lodash/i
  expect(files.length).toBeGreaterThan(10)
  expect(files.filter((file) => library.test(readFileSync(join(CORE, file), 'utf8')))).toEqual([])
})
