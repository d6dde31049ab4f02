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
const LOOSE_DERIVATION = new RegExp(
  String.raw`^(?:[@＠][ \t]?)?(${NAME})[ \t:：=("']{1,8}([^\s:]{1,64}[ \t]?:.*)`,
  'u',
)
const HINT =
  /[@＠](?!ts-|__)|:"|[:：][ \t]?(?:[rwcu]{1,4}\b|[,'”’)]|\*\/|$)|[r-][wcup-]["'”]|["'“‘]-["'”’]|\br[wcup-]|[gs]etter|\bwho\./m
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
  const lines = withoutCodeFences(comments.flatMap((comment) => linesOf(source, comment)))
  let inExample = false
  for (let row = 0; row < lines.length; row++) {
    const line = lines[row]!
    if (!mayHoldTags(line.text)) continue
    const tags = tagsOfLine(line)
    const [first] = tags
    if (first?.spelling === 'jsdoc' && first.opensLine) {
      // `@example 5` is over at the end of its line. A bare one runs on to the next tag.
      inExample = first.name === 'example' && first.value === ''
    }
    // In an example, what stands in a comment of the sample code is part of the sample.
    const nested =
      first !== undefined && /(?<!:)\/[/*]/.test(line.text.slice(0, first.start - line.start))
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

/** The lines of a comment, without its delimiters, its gutter of stars, or Go's backticks. */
function linesOf(source: string, { start, end }: Span): Line[] {
  const block = source[start + 1] === '*'
  let stop = block ? end - 2 : end
  while (block && stop > start + 2 && source[stop - 1] === '*') stop--
  const gutter = block ? /^[\s!]*(?:\*+(?!\s*:))?\s*/ : /^[/!]*\s*/
  const lines: Line[] = []
  for (const { 1: raw = '', index } of source
    .slice(start + 2, stop)
    .matchAll(/(.*)(?:\r\n|[^]|$)/g)) {
    if (index === stop - start - 2 && lines.length > 0) break
    let skipped = gutter.exec(raw)![0].length
    let text = raw.slice(skipped).trimEnd()
    if (/^`[^`]+`$/.test(text)) {
      text = text.slice(1, -1)
      skipped++
    }
    lines.push({ text, start: start + 2 + index + skipped })
  }
  return lines
}

function withoutCodeFences(lines: Line[]): Line[] {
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
  const starts = [...text.matchAll(TAG_START)].filter((found, position, all) => {
    // In `@validate pattern:"x"` the pair is the tag's value, and no tag of its own.
    const before = all[position - 1]
    return !(
      found[2] &&
      before?.[1] &&
      !text.slice(before.index + before[0].length, found.index).trim()
    )
  })
  return starts.map((found, position) => {
    const { 0: head, 1: jsdocName, 2: goName, 3: quoted, index } = found
    const rest = text.slice(index + head.length, starts[position + 1]?.index).trimEnd()
    const tag = { opensLine: index === 0, survives: false, start: start + index }
    if (goName) {
      const value = quoted!.replace(/\\(["\\])/g, '$1').trim()
      const proseAfter = /[^\s`]/.test(rest)
      return {
        ...tag,
        name: goName,
        value,
        spelling: 'go',
        proseAfter,
        end: tag.start + head.length,
      }
    }
    return {
      ...tag,
      name: jsdocName!,
      value: rest.trim(),
      spelling: /^\S/.test(rest) ? 'loose' : 'jsdoc',
      proseAfter: false,
      end: tag.start + head.length + rest.length,
    }
  })
}

/** A word with a rule behind it, in neither spelling: `pex: "admin:r"`, `(@pex admin:r)`. */
function looseTagsOf({ text, start }: Line, tags: Tag[]): Tag[] {
  const taken = new Set(tags.map((tag) => tag.start))
  const loose: Tag[] = []
  for (const { 0: head, 1: at, 2: name, 3: separator, 4: value, index } of text.matchAll(LOOSE)) {
    const alone = index === 0 && !/\s/.test(text.slice(head.length).trim().replace(/,\s+/g, ','))
    const marked = at !== undefined || separator!.trim() !== '' || alone
    // Prose may show a tag as inline code. At the end of the line it is more likely meant.
    const quoted = text[index - 1] === '`' && text.indexOf('`', index) < text.length - 1
    if (!marked || taken.has(start + index) || quoted) continue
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
  const [, name, value] = (!taken.has(start) && LOOSE_DERIVATION.exec(text)) || []
  if (name && /\bwho\./.test(value!) && !loose.some((tag) => tag.start === start)) {
    const flags = { opensLine: true, proseAfter: false, survives: false }
    loose.push({
      name,
      value: value!,
      spelling: 'loose',
      ...flags,
      start,
      end: start + text.length,
    })
  }
  return loose
}
