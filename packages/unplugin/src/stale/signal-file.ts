import { randomUUID } from 'node:crypto'
import { rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Rollup, Rolldown and esbuild let no plugin ask for a rebuild. So we have them watch this file. */
export class SignalFile {
  readonly path = join(tmpdir(), `fieldtags-${randomUUID()}.signal`)
  #exists = false

  /** For a host that can't wait for a missing file. */
  create(): void {
    if (!this.#exists) this.change()
  }

  change(): void {
    try {
      writeFileSync(this.path, randomUUID())
    } catch (error) {
      console.warn(`[fieldtags] Watch mode may keep an old rule. ${(error as Error).message}`)
    }
    if (!this.#exists) process.once('exit', this.remove)
    this.#exists = true
  }

  readonly remove = (): void => {
    if (this.#exists) rmSync(this.path, { force: true })
    process.off('exit', this.remove)
    this.#exists = false
  }
}
