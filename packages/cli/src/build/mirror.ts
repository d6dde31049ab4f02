import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { statsOf } from '@fieldtags/core/node/changes'
import { entriesOf } from '@fieldtags/core/node/listed-files'
import { dirname, join, normalize } from 'pathe'

const READ_BY_TSC = /\.(?:json|[cm]?[jt]sx?)$/i

/**
 * A temporary copy of the whole disk, in which some files have another text. Only the folders on the
 * way to those are real. All else is a link, so **a program that runs here must write to `output` alone**.
 */
export class Mirror {
  /** An empty folder beside the copy. */
  readonly output: string
  readonly #home: string

  constructor(texts: ReadonlyMap<string, string>) {
    this.#home = normalize(realpathSync(mkdtempSync(join(tmpdir(), 'fieldtags-build-'))))
    this.output = join(this.#home, 'output')
    try {
      this.#fill(texts)
    } catch (error) {
      this.remove()
      throw error
    }
  }

  /** Where a real path lies in the copy. */
  pathOf(real: string): string {
    return join(this.#home, 'disk', real.replace(/^(\w):/, '$1'))
  }

  /** It takes the links away, and leaves what they lead to. */
  remove(): void {
    rmSync(this.#home, { recursive: true, force: true })
  }

  #fill(texts: ReadonlyMap<string, string>): void {
    const folders = new Set([...texts.keys()].map((path) => dirname(path)))
    for (const folder of folders) folders.add(dirname(folder))
    for (const folder of folders) mkdirSync(this.pathOf(folder), { recursive: true })
    for (const [path, text] of texts) writeFileSync(this.pathOf(path), text)
    for (const folder of folders) {
      for (const { name } of entriesOf(folder)) {
        const path = join(folder, name)
        if (!folders.has(path) && !texts.has(path)) this.#link(path)
      }
    }
  }

  /** Windows lets anyone link a folder, but not a file. */
  #link(path: string): void {
    const stats = statsOf(path)
    if (stats?.isDirectory()) return symlinkSync(path, this.pathOf(path), 'junction')
    if (!stats?.isFile() || !READ_BY_TSC.test(path)) return
    if (process.platform === 'win32') copyFileSync(path, this.pathOf(path))
    else symlinkSync(path, this.pathOf(path))
  }
}
