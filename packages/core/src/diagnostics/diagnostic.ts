import { relative } from 'pathe'
import { LIMITS } from '../limits.ts'
import { type Code, entryOf } from './catalogue.ts'
import { frameOf, positionOf } from './frame.ts'
import type { Problem } from './problem.ts'

export interface Diagnostic {
  code: Code
  severity: 'error' | 'warning'
  message: string
  mend: string
  /** An absolute path. */
  file: string
  /** From 1. */
  line: number
  /** From 1, in UTF-16 units. */
  column: number
  length: number
  frame: string
  reachedFrom?: string
}

/** Gives each distinct problem its position and frame. */
export function diagnose(problems: readonly Problem[], root: string): Diagnostic[] {
  const seen = new Set<string>()
  const counts = new Map<string, number>()
  return problems.flatMap(({ code, message, place, reachedFrom }) => {
    const key = `${place.file.path}:${place.start}:${message}`
    const count = counts.get(place.file.path) ?? 0
    if (seen.has(key) || count >= LIMITS.diagnostics) return []
    counts.set(place.file.path, count + 1)
    seen.add(key)
    const { mend, severity = 'error' } = entryOf(code)
    const diagnostic: Diagnostic = {
      code,
      severity,
      message,
      mend,
      file: place.file.path,
      ...positionOf(place),
      length: place.end - place.start,
      frame: frameOf(place),
    }
    if (reachedFrom) {
      const { line, column } = positionOf(reachedFrom.place)
      const path = relative(root, reachedFrom.place.file.path)
      diagnostic.reachedFrom = `${reachedFrom.label} at ${path}:${line}:${column}`
    }
    return [diagnostic]
  })
}

export function formatDiagnostic(diagnostic: Diagnostic, root: string): string {
  const { file, line, column, code, message, frame, reachedFrom, mend } = diagnostic
  return [
    `${relative(root, file)}:${line}:${column} ${code}: ${message}`,
    frame,
    reachedFrom && `  reached from ${reachedFrom}`,
    `  mend: ${mend}`,
  ]
    .filter(Boolean)
    .join('\n')
}

/** What every entry throws for bad input. */
export class FieldtagsError extends Error {
  override readonly name = 'FieldtagsError'
  /** The code of the first diagnostic. */
  readonly code: Code
  // Not enumerable: hosts print an error's own properties, and the message says it all.
  declare readonly diagnostics: Diagnostic[]
  /** The files that were read or looked for. A change to one may mend the error. */
  declare readonly dependencies: string[]
  /** @internal */
  declare readonly problems: readonly Problem[]

  constructor(problems: readonly Problem[], root: string, dependencies: string[] = []) {
    const diagnostics = diagnose(problems, root)
    super(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, root)).join('\n\n'))
    this.code = diagnostics[0]!.code
    Object.defineProperties(this, {
      diagnostics: { value: diagnostics },
      dependencies: { value: dependencies },
      problems: { value: problems },
    })
  }
}
