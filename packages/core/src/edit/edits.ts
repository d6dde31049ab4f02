import type { Span } from '../read/outline.ts'

/** One change to a file. Babel applies the same edits to its tree, so each says what kind of node it is about. */
export type Edit = Span &
  (
    | {
        kind: 'expression'
        before: string
        /** Code inside the span that stays, between `before` and `after`. */
        kept?: Span
        after?: string
        /** The key of a shorthand property, which must now be written out. */
        shorthand?: string
        opensStatement?: boolean
      }
    /** The span is a static block, and the members go before it. */
    | { kind: 'members'; text: string; keepsBlock: boolean }
    | { kind: 'statement' }
    /** `text` is statements that bring in what the file's calls share. */
    | { kind: 'import'; types: string[]; text?: string }
  )
