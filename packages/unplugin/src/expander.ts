import { FieldtagsError, type Project, type TransformResult } from '@fieldtags/core'
import { absolutePath, createProject, type TransformOptions } from '@fieldtags/core/node'
import { requireAsWritten } from './as-written.ts'
import { changedSince } from '@fieldtags/core/node/changes'

/**
 * The pass, for a host that stays running. A host only watches a file once an expansion has named
 * it, so what was read of that file earlier may be old. Then the expansion is done again.
 */
export class Expander {
  readonly project: Project
  #refreshed = Date.now()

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
    const attempt = (): Promise<TransformResult | null> => {
      requireAsWritten(this.project, code, path)
      return this.project.transform(code, path)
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
    const path = absolutePath(file)
    try {
      const result = this.project.transformSync(code, path)
      if (!this.#isOutdated(result)) return result
    } catch (error) {
      if (!(error instanceof FieldtagsError && this.#isOutdated(error))) throw error
    }
    this.refresh()
    return this.project.transformSync(code, path)
  }

  #isOutdated(outcome: { dependencies: string[] } | null): boolean {
    return outcome !== null && changedSince(outcome.dependencies, this.#refreshed)
  }
}
