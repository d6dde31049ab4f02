import fc from 'fast-check'

const words = (text: string) => text.split(' ')
const SPACES = [' ', ' ', ' ', '\t', '\n', '\r\n', '\r', '\u00a0', '\u2028', '\uFEFF', '\u200b']

const TAG_PIECES = [
  ...words('@pex @access @json @roles @accessor @opaque @example @see @Pex @ ＠ pex json access'),
  ...words('pex:" json:" admin user __proto__ admin:rw user: *:r rw r- rp getter omitempty true'),
  ...words(': ： , , = - * " \' ` ``` \\ \\" ( ) { } ${ // /* / 😀 漢 \0 0 1.5'),
  ...SPACES,
]

const CODE_PIECES = [
  ...words('{ } ( ) [ ] < > </ /> " \' ` ${ \\ / /* */ // => = : ; , . ! ? ++ @ # * a 1 😀'),
  ...words('function class interface type const return if as <a> </a> /[/]/ @pex admin:r'),
  ...SPACES,
]

function textOf(pieces: string[]): fc.Arbitrary<string> {
  const unit = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...pieces) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
  )
  return fc.array(unit, { maxLength: 24, size: 'max' }).map((parts) => parts.join(''))
}

export const tagText = textOf(TAG_PIECES)
export const codeText = textOf(CODE_PIECES)

/** Any text as one well-formed comment. */
export const comment = fc
  .tuple(tagText, fc.constantFrom('/**', '/*', '//'))
  .map(([text, opener]) =>
    opener === '//'
      ? `// ${text.replace(/\r\n|[\n\r\u2028\u2029]/g, '$&// ')}\n`
      : `${opener} ${text.replaceAll('*/', '* /')} */`,
  )

/** A comment whose writer meant to close a field to `user`, and made one mistake. */
export const slip = fc
  .tuple(
    fc.oneof(
      fc.tuple(
        fc.constantFrom(...words('Pex PEX pexx pxe epx px ex pez ppex')),
        fc.constantFrom('@NAME RULE', 'NAME:"RULE"'),
      ),
      fc.tuple(
        fc.constant('pex'),
        fc.constantFrom(
          ...'@NAME:RULE|@NAME: RULE|@NAME=RULE|@NAME(RULE)|@ NAME RULE|(@NAME RULE)|{@NAME RULE}'.split(
            '|',
          ),
          ...`NAME: "RULE"|NAME:'RULE'|NAME:RULE|NAME:"RULE|NAME="RULE"|NAME:“RULE”`.split('|'),
        ),
      ),
    ),
    fc.constantFrom('admin:rw', 'user:,admin:rw', 'user: , admin:r', 'admin:r,user:', 'hr-lead:c'),
    fc.constantFrom(
      '',
      'The salary. ',
      '@deprecated ',
      '@example 5\n// ',
      'See https://a.example ',
    ),
  )
  .map(
    ([[name, form], rule, lead]) => `// ${lead}${form.replace('NAME', name).replace('RULE', rule)}`,
  )

/** Valid code in which a brace, a slash or a quote is not what it seems to a scanner. */
export const trickyCode = fc.letrec<{ expression: string; statement: string; body: string }>(
  (tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        ...words(
          String.raw`'}' "{" '/*' "//" /}/ /[/{]/g /\/*/ /'/ a/b/c a++/2 (a)/2/b a<b '😀\'' a!/2`,
        ),
        '`}`',
        '`/** @pex admin:r */`',
        'f<string>(a)',
        'a as Array<{ b: 1 }>',
      ),
      tie('expression').map((inner) => `\`{\${${inner}}\``),
      tie('expression').map((inner) => `({ a: ${inner} })`),
      tie('body').map((body) => `((): void => ${body})`),
      tie('body').map((body) => `(class { m(): { a: 1 } ${body} })`),
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('/* } */', '// {\n', 'if (a) /}/.test(b);', '{} /{/.test(b);', 'l: {}'),
      fc.constant('{ interface Local { /** @pex admin:r */ a: 1 } }'),
      tie('expression').map((expression) => `x = ${expression};`),
      tie('body').map((body) => `for (;;) ${body}`),
    ),
    body: fc.array(tie('statement'), { maxLength: 3 }).map((lines) => `{ ${lines.join(' ')} }`),
  }),
).body
