import type { Span, Tag } from './outline.ts'

const NAME = String.raw`[\p{L}_$][\p{L}\p{N}_$-]*`
const ROLE = String.raw`[\p{L}\p{N}_*.-]{1,64}[ \t]?[:：]`
// A role with letters, or with none and then a comma or the end of the value.
const ROLE_GRANT = String.raw`${ROLE}(?:[ \t]?[rwcu]{1,4}|(?=[ \t]?(?:[,"'”’)\x60]|$)))`
const RULE = String.raw`(?:${ROLE_GRANT}|(?:[r-][wcup-]){1,256}|[gs]etter|-(?=["'”’]))(?![\p{L}\p{N}-])`

const RULE_VALUE = new RegExp(`^["'\`“‘(]?${RULE}`, 'u')
const TAG_START = new RegExp(
  String.raw`(?<=^|\s)@(${NAME})|(?<=^|[\s\x60"])(${NAME}):"((?:[^"\\]|\\.)*)"`,
  'gu',
)
const LOOSE = new RegExp(
  String.raw`(?<![\p{L}\p{N}_$-])([@＠][ \t]?)?(${NAME})(?=([ \t]{0,8}[:：=(][ \t]{0,8}|[ \t]{1,8})["'“‘\x60]?(${RULE}))`,
  'gu',
)
/** What every rule has. Most lines of JSDoc lack it, and `LOOSE` is slow to find that out. */
const RULE_PART = /[:：]|[r-][wcup-](?![a-z])|[gs]etter|-["'”’]/
const LOOSE_DERIVATION = new RegExp(
  String.raw`^(?:[@＠][ \t]?)?(${NAME})[ \t:：=("']{1,8}([^\s:]{1,64}[ \t]?:.*)`,
  'u',
)
const HINT =
  /[@＠](?!ts-|__)|:"|[:：][ \t]?(?:[rwcu]{1,4}\b|[,'”’)]|\*\/|$)|[r-][wcup-]["'”]|["'“‘]-["'”’]|\br[wcup-]|[gs]etter|\bwho\./m
const LINE = /.*/y
const BLOCK_GUTTER = /[\s!]*(?:\*+(?!\s*:))?\s*/y
const LINE_GUTTER = /[/!]*\s*/y
const COMMENTED_OUT = /^\s*(?:[a-z]+\s+){0,3}[#\p{L}_$][\p{L}\p{N}_$]*[?!]?\s*[:=].*\s\/[/*]+\s*$/u

/** Whether text reads like the value of `@pex`, `@access` or `@accessor`. */
export function looksLikeRule(value: string): boolean {
  // Of `@pex: admin:r`, the value is all that follows the name.
  return RULE_VALUE.test(value.replace(/^[:=]\s*/, ''))
}

/** A quick test that a comment must pass to be read for tags. */
export function mayHoldTags(comment: string): boolean {
  return HINT.test(comment)
}

/** Whether one comment has a tag. If no comment of a run has one by itself, the run has none. */
export function holdsTags(source: string, comment: Span): boolean {
  if (!mayHoldTags(source.slice(comment.start, comment.end))) return false
  const { tags, orphans } = readTags(source, [comment])
  return tags.length + orphans.length > 0
}

interface Line {
  text: string
  start: number
}

export interface CommentTags {
  tags: Tag[]
  /** Tags that trail a commented-out field. They must not pass to the field below. */
  orphans: Tag[]
}

/** The tags of one block comment, or of a run of line comments. */
export function readTags(source: string, comments: readonly Span[]): CommentTags {
  const found: CommentTags = { tags: [], orphans: [] }
  const all: Line[] = []
  for (const comment of comments) addLines(source, comment, all)
  const lines = withoutCodeFences(all)
  let inExample = false
  for (let row = 0; row < lines.length; row++) {
    const line = lines[row]!
    if (!mayHoldTags(line.text)) continue
    const tags = tagsOfLine(line)
    const first = tags[0]
    if (first?.spelling === 'jsdoc' && first.opensLine) {
      // `@example 5` is over at the end of its line. A bare one runs on to the next tag.
      inExample = first.name === 'example' && first.value === ''
    }
    // In an example, what stands in a comment of the sample code is part of the sample.
    const nested =
      first !== undefined &&
      !first.opensLine &&
      /(?<!:)\/[/*]/.test(line.text.slice(0, first.start - line.start))
    if (inExample && nested) continue

    const last = tags.at(-1)
    for (
      let text = last?.value ?? '';
      last?.spelling === 'jsdoc' && text.endsWith(',') && continues(lines[row + 1]);
    ) {
      const wrapped = lines[++row]!
      const more = tagsOfLine(wrapped)
      text = wrapped.text.slice(0, more[0] && more[0].start - wrapped.start).trimEnd()
      last.value += ` ${text}`
      last.end = wrapped.start + text.length
      for (const tag of more) tags.push(tag)
      if (more.length > 0) break
    }
    const orphaned = nested && COMMENTED_OUT.test(line.text.slice(0, first.start - line.start))
    for (const tag of tags) found[orphaned ? 'orphans' : 'tags'].push(tag)
    for (const tag of looseTagsOf(line, tags)) if (!inExample || tag.opensLine) found.tags.push(tag)
  }
  return found
}

function continues(line: Line | undefined): boolean {
  return line !== undefined && line.text !== '' && !line.text.startsWith('@')
}

/** Adds the lines of a comment, without its delimiters, its gutter of stars, or Go's backticks. */
function addLines(source: string, { start, end }: Span, lines: Line[]): void {
  const block = source[start + 1] === '*'
  let stop = block ? end - 2 : end
  while (block && stop > start + 2 && source[stop - 1] === '*') stop--
  const content = source.slice(start + 2, stop)
  let at = 0
  do {
    const raw = content.slice(at, endOf(LINE, content, at))
    let skipped = endOf(block ? BLOCK_GUTTER : LINE_GUTTER, raw, 0)
    let text = raw.slice(skipped).trimEnd()
    if (text.startsWith('`') && /^`[^`]+`$/.test(text)) {
      text = text.slice(1, -1)
      skipped++
    }
    lines.push({ text, start: start + 2 + at + skipped })
    at += raw.length
    at += content.startsWith('\r\n', at) ? 2 : 1
  } while (at < content.length)
}

/** Where a sticky pattern that always matches ends. */
function endOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from
  pattern.test(text)
  return pattern.lastIndex
}

/** As `matchAll`, without its copy of the pattern. */
function matchesOf(pattern: RegExp, text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = []
  pattern.lastIndex = 0
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) matches.push(found)
  return matches
}

function withoutCodeFences(lines: Line[]): Line[] {
  if (!lines.some(({ text }) => text.startsWith('```'))) return lines
  const kept: Line[] = []
  let fenced: Line[] | undefined
  for (const line of lines) {
    if (/^```[^`]*$/.test(line.text)) fenced = fenced ? undefined : []
    else (fenced ?? kept).push(line)
  }
  // A fence that never closes hides nothing.
  return kept.concat(fenced ?? [])
}

function tagsOfLine({ text, start }: Line): Tag[] {
  const starts = matchesOf(TAG_START, text).filter((found, position, all) => {
    // In `@validate pattern:"x"` the pair is the tag's value, and no tag of its own.
    const before = position > 0 ? all[position - 1] : undefined
    return !(
      found[2] &&
      before?.[1] &&
      !text.slice(before.index + before[0].length, found.index).trim()
    )
  })
  return starts.map((found, position) => {
    const { 0: head, 1: jsdocName, 2: goName, 3: quoted, index } = found
    const rest = text.slice(index + head.length, starts[position + 1]?.index).trimEnd()
    return {
      name: goName ?? jsdocName!,
      value: (goName ? quoted!.replace(/\\(["\\])/g, '$1') : rest).trim(),
      spelling: goName ? 'go' : /^\S/.test(rest) ? 'loose' : 'jsdoc',
      opensLine: index === 0,
      proseAfter: goName !== undefined && /[^\s`]/.test(rest),
      survives: false,
      start: start + index,
      end: start + index + head.length + (goName ? 0 : rest.length),
    }
  })
}

/** A word with a rule behind it, in neither spelling: `pex: "admin:r"`, `(@pex admin:r)`. */
function looseTagsOf({ text, start }: Line, tags: Tag[]): Tag[] {
  if (!RULE_PART.test(text)) return []
  const taken = new Set(tags.map((tag) => tag.start))
  const loose: Tag[] = []
  for (const { 0: head, 1: at, 2: name, 3: separator, 4: value, index } of matchesOf(LOOSE, text)) {
    if (taken.has(start + index)) continue
    const alone = index === 0 && !/\s/.test(text.slice(head.length).trim().replace(/,\s+/g, ','))
    const marked = at !== undefined || separator!.trim() !== '' || alone
    // Prose may show a tag as inline code. At the end of the line it is more likely meant.
    const quoted = text[index - 1] === '`' && text.indexOf('`', index) < text.length - 1
    if (!marked || quoted) continue
    loose.push({
      name: name!,
      value: value!,
      spelling: 'loose',
      opensLine: index === 0,
      proseAfter: false,
      survives: false,
      start: start + index,
      end: start + text.indexOf(value!, index + head.length) + value!.length,
    })
  }
  const derivation = !taken.has(start) && text.includes('who.') && LOOSE_DERIVATION.exec(text)
  if (derivation && /\bwho\./.test(derivation[2]!) && !loose.some((tag) => tag.start === start)) {
    loose.push({
      name: derivation[1]!,
      value: derivation[2]!,
      spelling: 'loose',
      opensLine: true,
      proseAfter: false,
      survives: false,
      start,
      end: start + text.length,
    })
  }
  return loose
}
