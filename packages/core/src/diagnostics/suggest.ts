import { closest, distance } from 'fastest-levenshtein'

/** ` Did you mean "x"?`, or nothing when no candidate is near. */
export function suggestion(word: string, candidates: readonly string[]): string {
  if (candidates.length === 0) return ''
  const best =
    candidates.find((candidate) => candidate.toLowerCase() === word.toLowerCase()) ??
    closest(word, candidates)
  const near = distance(word.toLowerCase(), best.toLowerCase()) <= Math.max(2, word.length / 3)
  return near ? ` Did you mean ${JSON.stringify(best)}?` : ''
}
