import { relative } from 'pathe'
import { LIMITS } from '../limits.ts'
import { type Code, entryOf } from './catalogue.ts'
import { excerptAt, frameOf, positionOf } from './frame.ts'
import { isError, type Place, type Problem } from './problem.ts'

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
  /** Another place that matters, such as the helper type in which a field's type goes wrong. */
  note?: string
  reachedFrom?: string
}

/** Gives each distinct problem its position and frame. */
export function diagnose(problems: readonly Problem[], root: string): Diagnostic[] {
  const groups = new Map<string, Map<string, Problem>>()
  for (const found of problems) {
    const own = `${found.place.file.path}:${found.place.start}:${found.message}`
    const key = found.once ?? own
    if (!groups.has(key)) groups.set(key, new Map())
    if (!groups.get(key)!.has(own)) groups.get(key)!.set(own, found)
  }
  const counts = new Map<string, number>()
  return [...groups.values()].flatMap((group) => {
    const [first, ...others] = group.values()
    // Warnings are counted apart, so that they never crowd out an error.
    const key = `${isError(first!)} ${first!.place.file.path}`
    const count = counts.get(key) ?? 0
    counts.set(key, count + 1)
    return count < LIMITS.diagnostics ? [diagnosticOf(first!, others, root)] : []
  })
}

const PLACES_IN_NOTE = 5

function diagnosticOf(found: Problem, alike: Problem[], root: string): Diagnostic {
  const { code, message, place, cause, reachedFrom } = found
  const { mend, severity = 'error' } = entryOf(code)
  const where = (at: Place): string => {
    const { line, column } = positionOf(at)
    return `${relative(root, at.file.path)}:${line}:${column}`
  }
  const diagnostic: Diagnostic = {
    code,
    severity,
    message,
    mend: found.mend ?? mend,
    file: place.file.path,
    ...positionOf(place),
    length: place.end - place.start,
    frame: frameOf(place),
  }
  if (cause) diagnostic.note = `it comes from ${excerptAt(cause)} at ${where(cause)}`
  else if (alike.length > 0) {
    const listed = alike.slice(0, PLACES_IN_NOTE).map((other) => where(other.place))
    const more = alike.length - listed.length
    diagnostic.note = `the same holds at ${listed.join(', ')}${more > 0 ? ` and ${more} more` : ''}`
  }
  if (reachedFrom) diagnostic.reachedFrom = `${reachedFrom.label} at ${where(reachedFrom.place)}`
  return diagnostic
}

export function formatDiagnostic(diagnostic: Diagnostic, root: string): string {
  const { file, line, column, code, message, frame, note, reachedFrom, mend } = diagnostic
  return [
    `${relative(root, file)}:${line}:${column} ${code}: ${message}`,
    frame,
    note && `  note: ${note}`,
    reachedFrom && `  reached from ${reachedFrom}`,
    `  mend: ${mend}`,
  ]
    .filter(Boolean)
    .join('\n')
}

/** What every entry throws for bad input. */
export class FieldtagsError extends Error {
  override readonly name = 'FieldtagsError'
  /** The code of the first error. */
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
    this.code = (diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0]!).code
    Object.defineProperties(this, {
      diagnostics: { value: diagnostics },
      dependencies: { value: dependencies },
      problems: { value: problems },
    })
  }
}
