import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { REPO } from './scratch.ts'

const FOLDER = join(REPO, 'test/fixtures/stored/nest')

/** What an earlier `init` wrote into `src/fieldtags`, by file name. */
export const STORED_NEST_FILES = Object.fromEntries(
  readdirSync(FOLDER).map((name) => [
    name.replace(/\.txt$/, ''),
    readFileSync(join(FOLDER, name), 'utf8'),
  ]),
)
