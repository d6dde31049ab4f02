import type { Diagnostic } from '@fieldtags/core'
import { detailsOf } from '@fieldtags/core/diagnostics/diagnostic'
import { offsetOf } from '@fieldtags/core/diagnostics/frame'
import { absolutePath } from '@fieldtags/core/node'
import type { Span } from '@fieldtags/core/read/outline'
import { correctionFor } from './correction.ts'
import type { LintedFile } from './linted-file.ts'

interface Position {
  line: number
  column: number
}

interface Fix {
  range: [number, number]
  text: string
}

interface Report {
  message: string
  loc: { start: Position; end: Position }
  suggest: { desc: string; fix(): Fix[] }[]
}

/** The part of a rule's context that we use. ESLint and oxlint have it alike. */
export interface Context {
  cwd: string
  filename: string
  physicalFilename: string
  sourceCode: { text: string; getLocFromIndex(index: number): Position }
  report(report: Report): void
}

/** A diagnostic in the linter's terms, or nothing if it is in a part of the file that the linter isn't at. */
export function reportOf(
  diagnostic: Diagnostic,
  file: LintedFile,
  { cwd, sourceCode }: Context,
): Report | undefined {
  const { text } = sourceCode
  const start = offsetOf(file.text, diagnostic.line, diagnostic.column) - file.offset
  if (start < 0 || start > text.length) return undefined
  const span: Span = { start, end: Math.min(start + diagnostic.length, text.length) }
  const details = detailsOf(diagnostic, absolutePath(cwd)).map(asSentence)
  const correction = correctionFor(diagnostic, text, span)
  const suggest = correction && {
    desc: `Change it to ${JSON.stringify(correction.word)}`,
    fix: (): Fix[] =>
      correction.spans.map((one) => ({ range: [one.start, one.end], text: correction.word })),
  }
  return {
    message: [`${diagnostic.code}:`, diagnostic.message, ...details].join(' '),
    loc: {
      start: sourceCode.getLocFromIndex(span.start),
      end: sourceCode.getLocFromIndex(span.end),
    },
    suggest: suggest ? [suggest] : [],
  }
}

/** A linter has one line for a message. */
function asSentence(detail: string): string {
  const end = detail.startsWith('mend:') ? '' : '.'
  return detail[0]!.toUpperCase() + detail.slice(1) + end
}
