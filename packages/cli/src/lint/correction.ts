import type { Diagnostic } from '@fieldtags/core'
import type { Span } from '@fieldtags/core/read/outline'

/** The word that was meant, and where to put it. */
export interface Correction {
  word: string
  spans: Span[]
}

/** The edit that answers a message's "Did you mean". `span` is the diagnostic's place in `text`. */
export function correctionFor(
  { code, message }: Diagnostic,
  text: string,
  span: Span,
): Correction | undefined {
  if (!/ Did you mean ".*"\?$/.test(message)) return undefined
  const quoted = message.match(/"(?:[^"\\]|\\.)*"/g)!.map((one) => one.slice(1, -1))
  const [written, word] = [quoted[0]!, quoted.at(-1)!]
  let spans: Span[]
  // A misspelt macro is in its import too.
  if (code === 'macro-misuse') spans = wordsIn(text, { start: 0, end: text.length }, written)
  else if (code === 'unknown-path') spans = stepIn(text, span, written, quoted.at(-2)!)
  else spans = wordsIn(text, span, written).slice(0, 1)
  return spans.length > 0 ? { word, spans } : undefined
}

/** The wrong step of a path, in a tag such as `@derive owner: author.idd == who.idd`. */
function stepIn(text: string, tag: Span, path: string, step: string): Span[] {
  const whole = wordsIn(text, tag, path).findLast(({ start }) => text[start - 1] !== '.')
  return whole ? wordsIn(text, whole, step).slice(0, 1) : []
}

const IN_A_WORD = /[\p{ID_Continue}$]/u

function wordsIn(text: string, within: Span, word: string): Span[] {
  const spans: Span[] = []
  for (let start = within.start; start + word.length <= within.end; start++) {
    const end = start + word.length
    if (text.startsWith(word, start) && !IN_A_WORD.test(text.charAt(start - 1) + text.charAt(end)))
      spans.push({ start, end })
  }
  return spans
}
