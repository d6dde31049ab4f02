import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { REPO } from './scratch.ts'

/** Files of test/fixtures/stored, by the names that they have in a user's project. */
export function storedFiles(...names) {
  const read = (name) => readFileSync(join(REPO, 'test/fixtures/stored', name), 'utf8')
  return Object.fromEntries(names.map((name) => [name.replace(/\.txt$/, ''), read(name)]))
}
