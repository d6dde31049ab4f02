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
  /** The way that a value took, from its source to its exit. */
  steps?: Step[]
}

/** One place on a value's way. Its position is counted as a diagnostic's is. */
export interface Step extends Pick<Diagnostic, 'file' | 'line' | 'column' | 'length'> {
  /** What happens to the value there: "read", "returned by listPosts", "sent". */
  label: string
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
  const { code, message, place, cause, reachedFrom, steps } = found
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
    ...spanOf(place),
    frame: frameOf(place),
  }
  if (cause) diagnostic.note = `it comes from ${excerptAt(cause)} at ${where(cause)}`
  else if (alike.length > 0) {
    const listed = alike.slice(0, PLACES_IN_NOTE).map((other) => where(other.place))
    const more = alike.length - listed.length
    diagnostic.note = `the same holds at ${listed.join(', ')}${more > 0 ? ` and ${more} more` : ''}`
  }
  if (reachedFrom) diagnostic.reachedFrom = `${reachedFrom.label} at ${where(reachedFrom.place)}`
  if (steps?.length)
    diagnostic.steps = steps.map((step) => ({ label: step.label, ...spanOf(step.place) }))
  return diagnostic
}

function spanOf(place: Place): Omit<Step, 'label'> {
  return { file: place.file.path, ...positionOf(place), length: place.end - place.start }
}

/**
 * "read at src/db/posts.ts:12:17, returned by listPosts". The first step is given with its place, and so is
 * one whose label is a bare verb. A last step at the diagnostic's own place adds nothing, and is left out.
 */
function formatSteps({ steps = [], file, line, column }: Diagnostic, root: string): string {
  const last = steps.at(-1)
  const endsHere = last?.file === file && last.line === line && last.column === column
  return (endsHere ? steps.slice(0, -1) : steps)
    .map((step, index) =>
      index > 0 && step.label.includes(' ')
        ? step.label
        : `${step.label} at ${relative(root, step.file)}:${step.line}:${step.column}`,
    )
    .join(', ')
}

/** The lines that follow a diagnostic's message and frame. */
export function detailsOf(diagnostic: Diagnostic, root: string): string[] {
  const { note, reachedFrom, mend } = diagnostic
  return [
    formatSteps(diagnostic, root),
    note ? `note: ${note}` : '',
    reachedFrom ? `reached from ${reachedFrom}` : '',
    `mend: ${mend}`,
  ].filter(Boolean)
}

export function formatDiagnostic(diagnostic: Diagnostic, root: string): string {
  const { file, line, column, code, message, frame } = diagnostic
  return [
    `${relative(root, file)}:${line}:${column} ${code}: ${message}`,
    frame,
    ...detailsOf(diagnostic, root).map((detail) => `  ${detail}`),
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
