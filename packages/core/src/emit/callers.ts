import { quote } from './code.ts'
import { PIECES } from './pieces.ts'

/** A symbol from the global registry, so that all modules agree on it and no string can equal it. */
export function symbolFor(name: string, bound: ReadonlySet<string> = new Set()): string {
  return `${bound.has('Symbol') ? 'globalThis.' : ''}Symbol.for(${quote(`fieldtags.${name}`)})`
}

/** The function that `subject` expands to. */
export const SUBJECT = `(${PIECES.subject})`
