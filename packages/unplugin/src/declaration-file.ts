import { appendFileSync } from 'node:fs'
import { formatDiagnostic, type Project } from '@fieldtags/core'
import { planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import { writeGenerated } from '@fieldtags/core/node/write'
import { normalize } from 'pathe'
import { INSTALLED, type Options, SCRIPTS } from './options.ts'

const QUIET_MS = 100

/** Keeps `fieldtags.d.ts` up to date. Types are an aid, so a failure here warns and never fails a build. */
export class DeclarationFile {
  readonly #project: Project
  readonly #dts: Options['dts']
  readonly #root: string
  readonly #warned = new Set<string>()
  #timer?: NodeJS.Timeout
  #path?: string

  constructor(project: Project, { dts }: Options, root: string) {
    this.#project = project
    this.#dts = dts
    this.#root = root
  }

  /** Gives whether the file changed. It is synchronous, since a compiler may end the process next. */
  write(): boolean {
    if (this.#dts === false) return false
    try {
      const file = planDeclarationFile(this.#project, this.#root, this.#dts)
      if (!file) return false
      this.#path = file.path
      for (const warning of file.warnings) this.#warn(formatDiagnostic(warning, this.#root))
      return writeGenerated(file.path, file.text)
    } catch (error) {
      this.#warn(`The declaration file was not written. ${(error as Error).message}`)
      return false
    }
  }

  get path(): string | undefined {
    return this.#path
  }

  /** Changes the text and no type, so that a watcher builds again. That build's `write` undoes it. */
  disturb(): void {
    try {
      if (this.#path) appendFileSync(this.#path, '\n')
    } catch (error) {
      this.#warn(`Watch mode may keep an old rule. ${(error as Error).message}`)
    }
  }

  /** Writes it again once a burst of changes is over. */
  changed(file: string): void {
    const path = normalize(file)
    const matters = SCRIPTS.test(path) || path.endsWith('.json')
    if (!matters || path === this.#path || INSTALLED.test(path)) return
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => this.write(), QUIET_MS).unref()
  }

  close(): void {
    clearTimeout(this.#timer)
  }

  #warn(message: string): void {
    if (!this.#warned.has(message)) console.warn(`[fieldtags] ${message}`)
    this.#warned.add(message)
  }
}
