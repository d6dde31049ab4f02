import { formatDiagnostic, type Project } from '@fieldtags/core'
import { planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import { writeGenerated } from '@fieldtags/core/node/write'
import { INSTALLED, type Options, SCRIPTS } from './options.ts'

const QUIET_MS = 100

/** Keeps `fieldtags.d.ts` up to date. Types are an aid, so a failure here warns and never fails a build. */
export class DeclarationFile {
  readonly #project: Project
  readonly #options: Options
  readonly #root: string
  readonly #warned = new Set<string>()
  #timer?: NodeJS.Timeout
  #path?: string

  constructor(project: Project, options: Options, root: string) {
    this.#project = project
    this.#options = options
    this.#root = root
  }

  async write(): Promise<void> {
    const { dts } = this.#options
    if (dts === false) return
    try {
      const file = planDeclarationFile(this.#project, this.#root, dts)
      if (!file) return
      this.#path = file.path
      for (const warning of file.warnings)
        this.#warn(formatDiagnostic(warning, this.#project.host.root))
      await writeGenerated(file.path, file.text)
    } catch (error) {
      this.#warn(`The declaration file was not written. ${(error as Error).message}`)
    }
  }

  /** Writes it again once a burst of changes is over. */
  changed(path: string): void {
    if (
      path === this.#path ||
      INSTALLED.test(path) ||
      !(SCRIPTS.test(path) || path.endsWith('.json'))
    )
      return
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => void this.write(), QUIET_MS).unref()
  }

  #warn(message: string): void {
    if (!this.#warned.has(message)) console.warn(`[fieldtags] ${message}`)
    this.#warned.add(message)
  }
}
