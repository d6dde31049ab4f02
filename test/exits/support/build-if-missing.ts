import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'

const REPO = join(import.meta.dirname, '../../..')

/** The apps take the macro's types from the build, which an install without scripts leaves out. */
export default function setup() {
  if (!existsSync(join(REPO, 'dist/macro.d.cts')))
    execFileSync('npm', ['run', 'build'], { cwd: REPO, stdio: 'pipe' })
}
