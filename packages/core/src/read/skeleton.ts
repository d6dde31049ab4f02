import { LIMITS } from '../limits.ts'
import { wordPattern } from '../names.ts'
import type { Span } from './outline.ts'
import { type Body, findBodies } from './scanner.ts'
import { MACRO_MODULE, type Script } from './script.ts'
import { ReadFailure } from './syntax.ts'

/** A file with the function bodies that no outline needs blanked. Offsets are unchanged. */
export interface Skeleton {
  text: string
  /** The blanked bodies, braces included. These are guesses until the parser confirms them. */
  blanked: Span[]
  /** A guess at the local names of the macros. Bodies that mention one are kept. */
  macroNames?: string[]
  /** Where the file nests too deep without brackets, blanked bodies included. */
  tooLongAt: number[]
}

// An unindented declaration inside a "body" is a sign that the scanner lost its place.
const TOP_LEVEL = /\n(?:export|import|interface|class|abstract|declare|type|enum|namespace) /g

export function skeletonOf(script: Script): Skeleton {
  const { text } = script
  const scan = findBodies(script)
  if (scan.tooDeepAt !== undefined) {
    throw new ReadFailure('The nesting of brackets', scan.tooDeepAt, LIMITS.bracketDepth)
  }
  const { tooLongAt } = scan
  if (scan.bodies.length === 0) return { text, blanked: [], tooLongAt }

  const macroNames = guessMacroNames(text)
  const marks = [...scan.taggedComments]
  for (const { index } of text.matchAll(TOP_LEVEL)) marks.push(index)
  if (text.includes(MACRO_MODULE)) {
    for (const { index } of text.matchAll(wordPattern([MACRO_MODULE, ...macroNames])))
      marks.push(index)
  }
  const bodies = outermostUnmarked(
    scan.bodies,
    marks.sort((a, b) => a - b),
  )

  let skeleton = ''
  const blanked = bodies.map(({ start, end, withSignature }) => {
    const opening = withSignature ? '(){' : '{'
    skeleton += `${text.slice(skeleton.length, start)}${opening.padEnd(end - start - 1)}}`
    return { start: start + opening.length - 1, end }
  })
  return { text: skeleton + text.slice(skeleton.length), blanked, macroNames, tooLongAt }
}

/** Throws for a text that would overflow the parser's native stack, which ends the process. */
export function checkChains({ tooLongAt, blanked }: Skeleton): void {
  const at = tooLongAt.find((one) => !blanked.some(({ start, end }) => start < one && one < end))
  if (at !== undefined)
    throw new ReadFailure('The nesting without brackets', at, LIMITS.chainLength)
}

function guessMacroNames(text: string): string[] {
  const clauses = text
    .split(MACRO_MODULE)
    .slice(0, -1)
    .map(
      (before) =>
        /^import\b[^]*/.exec(before.slice(Math.max(0, before.lastIndexOf('import'))))?.[0],
    )
  const names = new Set(clauses.join().match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu))
  return [...names].filter((name) => !['import', 'type', 'as', 'from'].includes(name))
}

function outermostUnmarked(bodies: Body[], marks: number[]): Body[] {
  const chosen: Body[] = []
  let next = 0
  for (const body of bodies) {
    if (body.start < (chosen.at(-1)?.end ?? 0) || body.end - body.start <= 4) continue
    while (next < marks.length && marks[next]! < body.start) next++
    if (next === marks.length || marks[next]! >= body.end) chosen.push(body)
  }
  return chosen
}
