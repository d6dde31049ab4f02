import { type Anchor, anchorsNear } from './anchors.ts'
import type { Mark, Span, Tag } from './outline.ts'
import type { Script } from './script.ts'
import type { Node, Syntax } from './syntax.ts'
import { type CommentTags, mayHoldTags, readTags } from './tags.ts'

export interface Attachment {
  tags: Map<Node, Tag[]>
  marks: Mark[]
  strays: Tag[]
}

/** A block comment or a run of line comments that holds tags, and the code around it. */
interface Note extends Span, CommentTags {
  jsdoc: boolean
  lineStart: number
  codeBefore: boolean
  codeAfter: boolean
  /** Whether it is indented under the comment that ends the line above, and so may be for either field. */
  hanging: boolean
  /** The offset of the next token. */
  next: number
}

/** Decides which field or type each tag belongs to. */
export function attachTags(script: Script, { program, comments }: Syntax): Attachment {
  const attachment: Attachment = { tags: new Map(), marks: [], strays: [] }
  const notes = notesOf(script.text, comments)
  if (notes.length === 0) return attachment
  const anchors = anchorsNear(
    notes.map(({ lineStart, next }) => ({ start: lineStart, end: next })),
    program,
    script,
  )
  const heads = anchors.toSorted((a, b) => a.nameStart - b.nameStart)
  const edges: { at: number; anchor: Anchor }[] = []
  for (const anchor of anchors) {
    if (anchor.role !== 'type' && anchor.role !== 'constant')
      edges.push({ at: anchor.nameStart, anchor }, { at: anchor.end, anchor })
  }
  edges.sort((a, b) => a.at - b.at)

  let head = 0
  let edge = -1
  for (const note of notes) {
    while (head < heads.length && heads[head]!.nameStart < note.next) head++
    while (edge + 1 < edges.length && edges[edge + 1]!.at <= note.start) edge++
    const below = heads[head] && heads[head]!.start <= note.next ? heads[head] : undefined
    const beside =
      edges[edge] && edges[edge]!.at >= note.lineStart ? edges[edge]!.anchor : undefined
    const leads = below && (!note.codeBefore || note.codeAfter || below.start < note.start)
    // After `{ a: string; b: string }`, a comment could be for the last field or for the whole type.
    const afterSeveral =
      beside &&
      script.text.slice(edges[edge]!.at, note.start).includes('}') &&
      (edges[edge - 2]?.at ?? -1) >= note.lineStart
    const owner = note.hanging
      ? undefined
      : leads
        ? below
        : note.codeBefore && !afterSeveral
          ? beside
          : undefined

    for (const tag of note.orphans) attachment.strays.push(tag)
    const list = owner ? (attachment.tags.get(owner.node) ?? []) : attachment.strays
    if (owner) attachment.tags.set(owner.node, list)
    // tsc treats a comment after code on the same line as trailing that code, except in parameters.
    const survives =
      note.jsdoc && owner?.start === note.next && (!note.codeBefore || owner.role === 'parameter')
    for (const tag of note.tags) {
      tag.survives = survives
      list.push(tag)
    }
  }
  for (const { node, role, nameStart: start } of heads) {
    const tags = attachment.tags.get(node)
    if (tags) attachment.marks.push({ start, role, tags })
  }
  return attachment
}

function notesOf(text: string, comments: readonly Span[]): Note[] {
  const notes: Note[] = []
  const lineStartOf = lineStarts(text)
  const hints = ({ start, end }: Span): boolean => mayHoldTags(text.slice(start, end))
  for (let first = 0; first < comments.length;) {
    // A cluster is comments with no code between them.
    let last = first
    while (comments[last + 1]?.start === skipSpace(text, comments[last]!.end)) last++
    const cluster = comments.slice(first, (first = last + 1))
    if (!cluster.some(hints)) continue
    let codeEnd = cluster[0]!.start
    while (codeEnd > 0 && /\s/.test(text[codeEnd - 1]!)) codeEnd--
    const next = skipSpace(text, cluster.at(-1)!.end)
    const nextLine = lineStartOf(next)
    const trails = ({ start }: Span): boolean => lineStartOf(start) < codeEnd

    for (const run of runsOf(text, cluster, trails)) {
      if (run.length < cluster.length && !run.some(hints)) continue
      const { tags, orphans } = readTags(text, run)
      if (tags.length + orphans.length === 0) continue
      const { start } = run[0]!
      const { end } = run.at(-1)!
      const lineStart = lineStartOf(start)
      const codeBefore = codeEnd > lineStart
      notes.push({
        tags,
        orphans,
        start,
        end,
        next,
        lineStart,
        jsdoc: text.startsWith('/**', start),
        codeBefore,
        codeAfter: nextLine < end,
        hanging:
          run[0] === cluster[1] &&
          trails(cluster[0]!) &&
          !codeBefore &&
          start - lineStart > next - nextLine,
      })
    }
  }
  return notes
}

/** Gives the start of an offset's line. The last line found is kept, since a minified one is very long. */
function lineStarts(text: string): (offset: number) => number {
  let line = { start: 0, end: 0 }
  return (offset) => {
    let start = offset
    while (
      start > 0 &&
      !(start >= line.start && start <= line.end) &&
      !isLineBreak(text.charCodeAt(start - 1))
    )
      start--
    const known = start >= line.start && start <= line.end
    line = known ? { start: line.start, end: Math.max(line.end, offset) } : { start, end: offset }
    return line.start
  }
}

function isLineBreak(unit: number): boolean {
  return unit === 10 || unit === 13 || unit === 0x2028 || unit === 0x2029
}

function skipSpace(text: string, from: number): number {
  const space = /\s*/y
  space.lastIndex = from
  space.test(text)
  return space.lastIndex
}

/** Joins line comments that follow each other, so that a list can wrap. One after code stands alone. */
function runsOf(text: string, cluster: Span[], trails: (comment: Span) => boolean): Span[][] {
  const runs: Span[][] = []
  let open = false
  for (const comment of cluster) {
    const isLine = text[comment.start + 1] === '/'
    if (open && isLine) runs.at(-1)!.push(comment)
    else {
      runs.push([comment])
      open = isLine && !trails(comment)
    }
  }
  return runs
}
