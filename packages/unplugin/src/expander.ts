import { type Expansion, FieldtagsError, type Project, type TransformResult } from '@fieldtags/core'
import { absolutePath, createProject, type TransformOptions } from '@fieldtags/core/node'
import { requireAsWritten } from './as-written.ts'
import { SharedStore } from './shared/store.ts'
import { changedSince } from '@fieldtags/core/node/changes'

const IDLE_MS = 5000

/**
 * The pass, for a host that stays running. A host only watches a file once an expansion has named
 * it, so what was read of that file earlier may be old. Then the expansion is done again.
 */
export class Expander {
  readonly project: Project
  /** The modules that the results of `transform` and `transformSync` import, if the project `shares`. */
  readonly shared = new SharedStore()
  #refreshed = Date.now()
  #idle?: NodeJS.Timeout

  constructor(options: TransformOptions, root?: string) {
    this.project = createProject(options, root)
  }

  refresh(): void {
    this.#refreshed = Date.now()
    this.project.refresh()
  }

  /** For text that a bundler hands over, which other plugins may have had first. */
  async transform(code: string, file: string): Promise<TransformResult | null> {
    const path = absolutePath(file)
    const attempt = async (): Promise<TransformResult | null> => {
      requireAsWritten(this.project, code, path)
      return this.#kept(file, await this.project.transform(code, path))
    }
    try {
      const result = await attempt()
      if (!this.#isOutdated(result)) return result
    } catch (error) {
      if (!(error instanceof FieldtagsError && this.#isOutdated(error))) throw error
    }
    this.refresh()
    return attempt()
  }

  /** For text that was just read from the disk. */
  transformSync(code: string, file: string): TransformResult | null {
    return this.#kept(
      file,
      this.#fresh(() => this.project.transformSync(code, absolutePath(file))),
    )
  }

  /** The edits alone, for text that a compiler hands over. */
  expand(code: string, file: string): Expansion | null {
    const path = absolutePath(file)
    return this.#fresh(() => {
      requireAsWritten(this.project, code, path)
      return this.project.expand(code, path)
    })
  }

  /** For a host whose build has no end, and which must not keep a compiler in its memory. */
  closeWhenIdle(): void {
    clearTimeout(this.#idle)
    this.#idle = setTimeout(() => this.project.close(), IDLE_MS).unref()
  }

  #kept(file: string, result: TransformResult | null): TransformResult | null {
    if (this.project.shares) this.shared.keep(file, result?.shared)
    return result
  }

  #fresh<Result extends { dependencies: string[] }>(attempt: () => Result | null): Result | null {
    try {
      const result = attempt()
      if (!this.#isOutdated(result)) return result
    } catch (error) {
      if (!(error instanceof FieldtagsError && this.#isOutdated(error))) throw error
    }
    this.refresh()
    return attempt()
  }

  #isOutdated(outcome: { dependencies: string[] } | null): boolean {
    return outcome !== null && changedSince(outcome.dependencies, this.#refreshed)
  }
}
