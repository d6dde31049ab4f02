import type { Span } from './outline.ts'

/** The comments of a text that has parsed, given where its literals are. SWC's tree has none. */
export function commentsOutside(text: string, literals: readonly Span[]): Span[] {
  const comments: Span[] = []
  const opener = /\/[/*]/g
  const lineEnd = /[\n\r\u2028\u2029]|$/g
  let next = 0
  for (let found = opener.exec(text); found; found = opener.exec(text)) {
    const start = found.index
    while (next < literals.length && literals[next]!.end <= start) next++
    if (next < literals.length && literals[next]!.start <= start) {
      opener.lastIndex = literals[next]!.end
      continue
    }
    lineEnd.lastIndex = start
    const end = found[0] === '//' ? lineEnd.exec(text)!.index : text.indexOf('*/', start + 2) + 2
    if (end <= start) break
    comments.push({ start, end })
    opener.lastIndex = end
  }
  return comments
}
