import * as grammar from '@fieldtags/core/resolve/tags/grammar'
import { describe, expect, test } from 'vitest'
import { sourceWith, unlessHung, type Verdict, verdictOn } from './harness/verdict.ts'

/** Long enough that work in proportion to its square doesn't end. */
const LENGTH = 500_000

const long = (piece: string) => piece.repeat(Math.ceil(LENGTH / piece.length))
const kindOf = (verdict: Verdict) =>
  'code' in verdict ? 'code' : verdict.diagnostics[0]!.split(' ')[0]

describe('the tag parser', () => {
  test.each([' ', 'a', 'a:', 'a:r,', 'r-', ',', 'getter ', 'a ', '1'])(
    'ends on a long run of %j',
    (piece) => {
      const value = `x${long(piece)}:!:`
      const { parsePex, parseAccess, parseRoles, parseAccessor, parseJson, parseParameters } =
        grammar
      const parsed = unlessHung(() => {
        parseParameters(value)
        const parsers = [parsePex, parseAccess, parseRoles, parseAccessor]
        return [...parsers.map((parse) => parse(value)), parseJson(`${value},!`)]
      })
      expect(parsed.filter((result) => !('fault' in result))).toEqual([])
    },
  )
})

describe('the comment reader', () => {
  const PIECES = [
    ' ',
    '*',
    'a',
    'a ',
    'a:',
    '@',
    '@a ',
    'a:"',
    '\\"',
    '`',
    'r-',
    '//',
    ' //',
    '\n',
    '\n```',
    'a:r,',
  ]
  const COMMENTS: [string, string][] = [
    ...PIECES.map((piece): [string, string] => [
      `a run of ${JSON.stringify(piece)}`,
      `/** @see x ${long(piece)} @b */`,
    ]),
    ['a wrapped list', `/** @see a,\n${long('b,\n')} c */`],
    ['many tags after a wrap', `/** @see a,\n b ${long('@c ')} */`],
    ['commented-out code', `// a: ${long(' /')} x // @see b`],
    ['many comments on one line', long('/* @a */ ')],
    ['many line comments', long('// see @b, or the other one\n')],
  ]

  test.each(COMMENTS)('reads past %s', (_, above) => {
    expect(kindOf(unlessHung(() => verdictOn(sourceWith({ above }), 'swc')))).toBe('code')
  })

  test.each([
    ['a long malformed rule', { above: `/** @pex ${long('a:')} */` }, 'malformed-tag'],
    ['one rule many times', { above: `/** ${long('@pex a:r ')} */` }, 'duplicate-tag'],
    ['many stray rules', { rest: `${long('// @pex a:r\n')};` }, 'stray-tag'],
  ])('reports %s', (_, comments, code) => {
    expect(kindOf(unlessHung(() => verdictOn(sourceWith(comments), 'swc')))).toBe(code)
  })
})

describe('the body scanner', () => {
  // Deep nesting without brackets, such as a chain of divisions, overflows SWC's native stack and
  // ends the process. That is a stated limit, and can't be tried here.
  const OPENERS = ['(', '{', '[', '`${', '"', '/[', '/*', '\\', '<a>(']

  test.each(OPENERS)('refuses a long run of %j that never closes', (piece) => {
    const source = sourceWith({ rest: `x = <a ${long(`${piece} `)}` })
    const verdicts = unlessHung(() => [
      verdictOn(source, 'swc', 'main.tsx'),
      verdictOn(source.replace('<a ', ''), 'swc'),
    ])
    for (const verdict of verdicts) expect(kindOf(verdict)).toMatch(/syntax-error|limit-exceeded/)
  })

  test.each([
    ['a string', `x = "${long('\\"')}"`],
    ['a template', `x = \`${long('${a}')}\``],
    ['a regular expression', `x = /${long('[/]')}/`],
    ['many bodies', long('x = () => { a };')],
    ['many mentions of the macro module', long('// fieldtags/macro\n') + 'x = () => { a }'],
  ])('reads past %s', (_, rest) => {
    expect(kindOf(unlessHung(() => verdictOn(sourceWith({ rest }), 'swc')))).toBe('code')
  })

  test.each(['<!--', '<script "'])('ends on a component with a long run of %j', (piece) => {
    const source = `<script lang="ts">${sourceWith({})}</script>${long(piece)}`
    expect(kindOf(unlessHung(() => verdictOn(source, 'swc', 'main.vue')))).toBe('code')
  })
})
