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
  ['model', /-> (?:resolve|check|expand|emit|declare|node)\//],
])('%s knows nothing of how types are found, nor of later steps', (folder, forbidden) => {
  const imports = importsIn(folder)
  expect(imports.length).toBeGreaterThan(10)
  expect(imports.filter((line) => forbidden.test(line))).toEqual([])
})
