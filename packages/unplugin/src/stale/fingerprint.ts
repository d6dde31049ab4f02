import { FieldtagsError, type Project } from '@fieldtags/core'
import { digestOf } from '@fieldtags/core/node/cache/lines'

/** What expanding a file ended in. It is `null` if the file has no macros after all. */
export type Outcome = { code: string; dependencies: string[] } | FieldtagsError | null

/** Equal for two outcomes if a host that holds the one needn't build the file again for the other. */
export function fingerprintOf(outcome: Outcome): string {
  if (!outcome) return ''
  return digestOf(outcome instanceof Error ? outcome.message : outcome.code)
}

export function outcomeOf(project: Project, code: string, path: string): Outcome {
  try {
    return project.transformSync(code, path)
  } catch (error) {
    if (error instanceof FieldtagsError) return error
    throw error
  }
}
