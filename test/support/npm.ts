import { execFileSync } from 'node:child_process'
import { join } from 'node:path'

const REPO = join(import.meta.dirname, '../..')

export const npm = (cwd, ...args) =>
  execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' })

/** Builds and packs the checkout into a folder, unless FIELDTAGS_TARBALL names a packed package. */
export function tarballIn(folder) {
  const pack = () => npm(REPO, 'pack', '--pack-destination', folder).trim().split('\n').at(-1)
  return process.env.FIELDTAGS_TARBALL ?? join(folder, pack())
}
