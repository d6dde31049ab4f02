import { existsSync } from 'node:fs'
import { changedSince } from '@fieldtags/core/node/changes'
import { foldersFrom } from '@fieldtags/core/node/folders'
import { dirname, join } from 'pathe'
import { filesBelow } from '../scan.ts'

/** Looking for changes may take this share of the time. Else a run would take the square of its files. */
const SHARE_OF_LOOKS = 0.05

/** The folder of the package that a file is in. */
export function packageFolderOf(path: string): string {
  const folders = foldersFrom(dirname(path))
  return folders.find((folder) => existsSync(join(folder, 'package.json'))) ?? folders[0]!
}

/** The files that `fieldtags check` would read in a package, at one moment. */
export class PackageFiles {
  readonly folder: string
  readonly paths: readonly string[]
  readonly #listed = Date.now()
  #watched?: string[]
  #nextLook = 0

  constructor(folder: string) {
    this.folder = folder
    this.paths = filesBelow(folder)
  }

  /** Whether a file was written, made or removed since. */
  haveChanged(): boolean {
    const start = performance.now()
    if (start < this.#nextLook) return false
    const configs = ['package.json', 'tsconfig.json'].map((name) => join(this.folder, name))
    this.#watched ??= [...new Set([...this.paths, ...this.paths.map(dirname), ...configs])]
    const changed = changedSince(this.#watched, this.#listed)
    this.#nextLook = changed ? 0 : start + (performance.now() - start) / SHARE_OF_LOOKS
    return changed
  }
}
