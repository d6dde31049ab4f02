import { LIMITS } from '../limits.ts'
import { positionsOf } from '../names.ts'
import type { Span } from './outline.ts'
import { type Body, findBodies, type Scan } from './scanner.ts'
import { MACRO_MODULE, type Script } from './script.ts'
import { ReadFailure } from './syntax.ts'
import { holdsTags } from './tags.ts'

/** A file with the function bodies that no outline needs blanked. Offsets are unchanged. */
export interface Skeleton {
  text: string
  /** The blanked bodies, braces included. These are guesses until the parser confirms them. */
  blanked: Span[]
  /** The start of each comment that was cut down to ASCII. These are guesses too. */
  narrowed: number[]
  /** Set if the text is known to be all ASCII. */
  ascii?: boolean
  /** A guess at the local names of the macros. Bodies that mention one are kept. */
  macroNames?: string[]
  /** Where the file nests too deep without brackets, blanked bodies included. */
  tooLongAt: number[]
}

// An unindented declaration inside a "body" is a sign that the scanner lost its place.
const TOP_LEVEL = /\n(?:export|import|interface|class|abstract|declare|type|enum|namespace) /g
/** Each glob such as `src/*` looks like the start of a comment, so the search for its end is bounded. */
const LONGEST_HIDDEN_COMMENT = 1000
const WIDE = /[\x80-\uffff]/g

export function skeletonOf(script: Script): Skeleton {
  const { text } = script
  const scan = findBodies(script)
  if (scan.tooDeepAt !== undefined) {
    throw new ReadFailure('The nesting of brackets', scan.tooDeepAt, LIMITS.bracketDepth)
  }
  const { tooLongAt } = scan
  if (scan.bodies.length === 0) return { text, blanked: [], narrowed: [], tooLongAt }

  const macroNames = guessMacroNames(text)
  const marks = taggedInBodies(text, scan)
  for (const start of taggedInLiterals(text, scan.comments)) marks.push(start)
  for (const { index } of text.matchAll(TOP_LEVEL)) marks.push(index)
  if (text.includes(MACRO_MODULE))
    for (const at of positionsOf([MACRO_MODULE, ...macroNames], text)) marks.push(at)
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
  skeleton += text.slice(skeleton.length)
  return { blanked, macroNames, tooLongAt, ...withAsciiComments(skeleton, scan.comments) }
}

/** The text comes back inside SWC's JSON, where one dash in a comment doubles the size of every character. */
function withAsciiComments(
  text: string,
  comments: Span[],
): Pick<Skeleton, 'text' | 'narrowed' | 'ascii'> {
  const narrowed: number[] = []
  let ascii = true
  let result = ''
  let next = 0
  for (const { 0: unit, index } of text.matchAll(WIDE)) {
    while (next < comments.length && comments[next]!.end <= index) next++
    const start = comments[next]?.start ?? Infinity
    // A line break in a comment may end a statement.
    if (start > index || unit === '\u2028' || unit === '\u2029') ascii = false
    else {
      result += `${text.slice(result.length, index)}?`
      if (narrowed.at(-1) !== start) narrowed.push(start)
    }
  }
  return { text: result + text.slice(result.length), narrowed, ascii }
}

/** Throws for a text that would overflow the parser's native stack, which ends the process. */
export function checkChains({ tooLongAt, blanked }: Skeleton): void {
  const at = tooLongAt.find((one) => !blanked.some(({ start, end }) => start < one && one < end))
  if (at !== undefined)
    throw new ReadFailure('The nesting without brackets', at, LIMITS.chainLength)
}

/** The start of each comment that has a tag and stands in a body. */
function taggedInBodies(text: string, { bodies, comments }: Scan): number[] {
  const starts: number[] = []
  let next = 0
  let reach = 0
  for (const comment of comments) {
    for (; next < bodies.length && bodies[next]!.start <= comment.start; next++)
      reach = Math.max(reach, bodies[next]!.end)
    if (comment.start < reach && holdsTags(text, comment)) starts.push(comment.start)
  }
  return starts
}

/** The start of each tagged comment in what the scanner took for a literal. It may have been wrong, and a tag must never be blanked. */
function taggedInLiterals(text: string, comments: Span[]): number[] {
  const starts: number[] = []
  const opener = /\/[/*]/g
  let next = 0
  while (opener.test(text)) {
    const start = opener.lastIndex - 2
    while (next < comments.length && comments[next]!.end <= start) next++
    if (comments[next]?.start === start) {
      opener.lastIndex = comments[next]!.end
      continue
    }
    const rest = text.slice(start, start + LONGEST_HIDDEN_COMMENT)
    const length = (rest[1] === '/' ? /^.*/ : /^..[^]*?\*\//).exec(rest)?.[0].length
    if (length && holdsTags(text, { start, end: start + length })) starts.push(start)
  }
  return starts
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
  let end = 0
  for (const body of bodies) {
    if (body.start < end || body.end - body.start <= 4) continue
    while (next < marks.length && marks[next]! < body.start) next++
    if (next < marks.length && marks[next]! < body.end) continue
    chosen.push(body)
    end = body.end
  }
  return chosen
}
