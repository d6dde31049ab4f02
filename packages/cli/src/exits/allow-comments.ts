import { createRequire } from 'node:module'
import { EXITS } from '@fieldtags/core/diagnostics/catalogue/exits'
import { type Place, placeIn, type Problem, problem } from '@fieldtags/core/diagnostics/problem'
import { suggestion } from '@fieldtags/core/diagnostics/suggest'
import type { Span } from '@fieldtags/core/read/outline'
import { scriptOf } from '@fieldtags/core/read/script'
import type { Syntax } from '@fieldtags/core/read/syntax'
import { type Reach, reachOf } from './allow-reach.ts'

const WORD = 'fieldtags-allow'
const SILENCEABLE = Object.keys(EXITS)

/** The word counts where it opens a line of a comment. In the middle of a sentence it is prose. */
const DIRECTIVE = /(?<=^[/* \t]*)fieldtags-allow(?!\w)([^:\r\n]*)/gm

/** One code of a comment such as `// fieldtags-allow unfiltered-read: only admins get here`. */
export interface Allowance {
  code: string
  /** Where the code is written. */
  place: Place
  reach: Reach
}

/** What a file's comments allow, and what is wrong with them. A comment without a reason allows nothing. */
export function readAllowances(file: Place['file']): {
  allowances: Allowance[]
  problems: Problem[]
} {
  const allowances: Allowance[] = []
  const problems: Problem[] = []
  const syntax = file.text.includes(WORD) ? parse(file) : undefined
  for (const comment of syntax?.comments ?? []) {
    const text = file.text.slice(comment.start, comment.end).replace(/(?<=^\/\*[^]*)\*\/$/, '')
    const directives = [...text.matchAll(DIRECTIVE)]
    for (const [position, { 0: head, 1: list, index }] of directives.entries()) {
      const start = comment.start + index
      const complain = (span: Span, fault: string): void =>
        void problems.push(problem('malformed-allow', placeIn(file, span), fault))
      // In a block comment, the reason may go on in the lines below.
      const rest = text.slice(index + head.length, directives[position + 1]?.index)
      const words = [...list!.matchAll(/[^\s,]+/g)].map(({ 0: code, index: offset }) => {
        const from = start + WORD.length + offset
        return { code, start: from, end: from + code.length }
      })
      const whole = { start, end: start + head.trimEnd().length }
      if (words.length === 0) complain(whole, 'names no code.')
      else if (!/^:[^]*[\p{L}\p{N}]/u.test(rest)) complain(whole, 'needs a colon and a reason.')
      else {
        const reach = reachOf(comment, syntax!, file.text)
        for (const { code, ...span } of words) {
          if (SILENCEABLE.includes(code))
            allowances.push({ code, place: placeIn(file, span), reach })
          else complain(span, unknownCode(code))
        }
      }
    }
  }
  return { allowances, problems }
}

function unknownCode(code: string): string {
  const advice = suggestion(code, SILENCEABLE) || ` It takes ${SILENCEABLE.join(', ')}.`
  return `can't silence ${JSON.stringify(code)}.${advice}`
}

/** Only a parser can tell a comment from a string or JSX text. Our outline has no function bodies. */
function parse({ path, text }: Place['file']): Syntax | undefined {
  const load = createRequire(import.meta.url)
  const { parsers } = load('prettier/plugins/babel') as typeof import('prettier/plugins/babel')
  const script = scriptOf(path, text)
  const parser = parsers[script.typescript ? 'babel-ts' : 'babel']
  try {
    return parser.parse(script.text, { filepath: path } as never) as Syntax
  } catch {
    // The search names a file that doesn't parse.
    return undefined
  }
}
