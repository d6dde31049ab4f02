import type { Span, Tag } from './outline.ts'
import type { Script } from './script.ts'
import {
  bodyOf,
  decoratedStart,
  eachChild,
  nameSpan,
  type Node,
  type Syntax,
  touches,
} from './syntax.ts'
import { type CommentTags, mayHoldTags, readTags } from './tags.ts'

export interface Attachment {
  tags: Map<Node, Tag[]>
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

/** Something that a comment can belong to. Its head runs from its first decorator to its name. */
interface Anchor extends Span {
  node: Node
  nameStart: number
  role: 'member' | 'parameter' | 'type'
}

const TYPES = new Set(['ClassDeclaration', 'TSInterfaceDeclaration', 'TSTypeAliasDeclaration'])
const LINE_BREAK = /[\n\r\u2028\u2029]/

/** Decides which field or type each tag belongs to. */
export function attachTags(script: Script, { program, comments }: Syntax): Attachment {
  const attachment: Attachment = { tags: new Map(), strays: [] }
  const notes = notesOf(script.text, comments)
  if (notes.length === 0) return attachment
  const anchors = anchorsNear(notes, program, script)
  const heads = anchors.toSorted((a, b) => a.nameStart - b.nameStart)
  const marks = anchors
    .filter(({ role }) => role !== 'type')
    .flatMap((anchor) => [anchor.nameStart, anchor.end].map((at) => ({ at, anchor })))
    .sort((a, b) => a.at - b.at)

  let head = 0
  let mark = -1
  for (const note of notes) {
    while (head < heads.length && heads[head]!.nameStart < note.next) head++
    while (mark + 1 < marks.length && marks[mark + 1]!.at <= note.start) mark++
    const below = heads[head] && heads[head]!.start <= note.next ? heads[head] : undefined
    const beside =
      marks[mark] && marks[mark]!.at >= note.lineStart ? marks[mark]!.anchor : undefined
    const leads = below && (!note.codeBefore || note.codeAfter || below.start < note.start)
    // After `{ a: string; b: string }`, a comment could be for the last field or for the whole type.
    const afterSeveral =
      beside &&
      script.text.slice(marks[mark]!.at, note.start).includes('}') &&
      (marks[mark - 2]?.at ?? -1) >= note.lineStart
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
    for (const tag of note.tags) list.push({ ...tag, survives })
  }
  return attachment
}

function notesOf(text: string, comments: readonly Span[]): Note[] {
  const notes: Note[] = []
  let codeEnd = 0
  for (let first = 0; first < comments.length;) {
    // A cluster is comments with no code between them.
    let last = first
    while (comments[last + 1]?.start === skipSpace(text, comments[last]!.end)) last++
    const cluster = comments.slice(first, (first = last + 1))
    for (codeEnd = cluster[0]!.start; codeEnd > 0 && /\s/.test(text[codeEnd - 1]!);) codeEnd--
    const next = skipSpace(text, cluster.at(-1)!.end)

    for (const run of runsOf(text, cluster, codeEnd)) {
      if (!run.some(({ start, end }) => mayHoldTags(text.slice(start, end)))) continue
      const found = readTags(text, run)
      if (found.tags.length + found.orphans.length === 0) continue
      const { start } = run[0]!
      const { end } = run.at(-1)!
      const lineStart = lineStartOf(text, start)
      const [above] = cluster
      const hanging =
        run[0] === cluster[1] &&
        lineStartOf(text, above!.start) < codeEnd &&
        codeEnd < lineStart &&
        start - lineStart > next - lineStartOf(text, next)
      notes.push({
        ...found,
        start,
        end,
        next,
        lineStart,
        hanging,
        jsdoc: text.startsWith('/**', start),
        codeBefore: codeEnd > lineStart,
        codeAfter: !LINE_BREAK.test(text.slice(end, next)),
      })
    }
  }
  return notes
}

function lineStartOf(text: string, offset: number): number {
  let start = offset
  while (start > 0 && !LINE_BREAK.test(text[start - 1]!)) start--
  return start
}

function skipSpace(text: string, from: number): number {
  const space = /\s*/y
  space.lastIndex = from
  space.test(text)
  return space.lastIndex
}

/** Joins line comments that follow each other, so that a list can wrap. One after code stands alone. */
function runsOf(text: string, cluster: Span[], codeEnd: number): Span[][] {
  const runs: Span[][] = []
  let open = false
  for (const comment of cluster) {
    const isLine = text[comment.start + 1] === '/'
    if (open && isLine) runs.at(-1)!.push(comment)
    else {
      runs.push([comment])
      open = isLine && (codeEnd === 0 || LINE_BREAK.test(text.slice(codeEnd, comment.start)))
    }
  }
  return runs
}

function anchorsNear(notes: Note[], program: Node, script: Script): Anchor[] {
  const reach = notes.map(({ lineStart, next }) => ({ start: lineStart, end: next }))
  const anchors: Anchor[] = []

  function add(node: Node, name: Node | undefined, role: Anchor['role'], outer: Node = node): void {
    const nameStart = name ? nameSpan(name, script.text).start : node.start
    anchors.push({ node, role, start: decoratedStart(outer), nameStart, end: node.end })
  }

  function addMember(member: Node): void {
    if (!member.key && member.type !== 'TSIndexSignature') return
    add(member, member.key, 'member')
    if (member.kind !== 'constructor') return
    for (const parameter of member.params) {
      const inner = parameter.parameter ?? parameter
      const name = inner.left ?? inner
      // In a declaration file, the comment of a parameter property is on the plain parameter.
      if (inner !== parameter || script.declarationFile) add(parameter, name, 'parameter')
    }
  }

  function visit(node: Node, parent: Node): void {
    if (!touches(reach, node) && parent.declaration !== node) return
    if (TYPES.has(node.type))
      add(node, node.id, 'type', parent.declaration === node ? parent : node)
    if (node.type === 'TSTypeLiteral') node.members.forEach(addMember)
    else if (/^Class(?:Declaration|Expression)$|^TSInterfaceDeclaration$/.test(node.type)) {
      bodyOf(node).forEach(addMember)
    }
    eachChild(node, (child) => visit(child, node))
  }

  eachChild(program, (child) => visit(child, program))
  return anchors
}
