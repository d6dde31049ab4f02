import type { Place } from './problem.ts'

const CONTEXT = 80
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}！-｠]/u

export function positionOf({ file, start }: Place): { line: number; column: number } {
  const lines = file.text
    .slice(0, start)
    .replace(/^\uFEFF/, '')
    .split(/\r\n?|\n/)
  return { line: lines.length, column: lines.at(-1)!.length + 1 }
}

/** The reverse of `positionOf`. */
export function offsetOf(text: string, line: number, column: number): number {
  const lineEnd = /\r\n?|\n|$/g
  let start = text.startsWith('\uFEFF') ? 1 : 0
  for (let passed = 1; passed < line && lineEnd.exec(text); passed++) start = lineEnd.lastIndex
  return start + column - 1
}

/** The columns that a character takes in a terminal. */
export function widthOf(character: string): number {
  return WIDE.test(character) ? 2 : /\p{Mark}/u.test(character) ? 0 : 1
}

/** The line of a place, cut short if it is very long, with carets below it. */
export function frameOf(place: Place): string {
  const { file, start, end } = place
  if (!file.text) return ''
  const { line, column } = positionOf(place)
  const before = file.text.slice(start - Math.min(column - 1, CONTEXT), start)
  const rest = file.text.slice(start, start + 2 * CONTEXT).split(/[\r\n]/)[0]!
  const gutter = String(line).padStart(4)
  const indent = fill(before, ' ')
  const carets = fill(rest.slice(0, end - start), '^') || '^'
  return `${gutter} | ${before}${rest.trimEnd()}\n${' '.repeat(gutter.length)} | ${indent}${carets}`
}

function fill(text: string, mark: string): string {
  return [...text].map((char) => (char === '\t' ? char : mark.repeat(widthOf(char)))).join('')
}

export function textAt({ file, start, end }: Place): string {
  return file.text.slice(start, end).replace(/\r\n?/g, '\n')
}

/** A written type, on one line and short enough for a message. */
export function excerptAt(place: Place): string {
  const text = textAt(place).replace(/\s+/g, ' ')
  return text.length > 60 ? `${text.slice(0, 59)}…` : text
}
