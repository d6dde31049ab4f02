import { applyAllowances } from '@fieldtags/cli/exits/silence'
import { textAt } from '@fieldtags/core/diagnostics/frame'
import { expect, test } from 'vitest'

const ALLOW = 'fieldtags-allow unfiltered-read: only admins get here'

/** In a sample, a name that starts with READ or WRITE is a finding. Gives what is left to report. */
function reported(text: string, path = '/app/route.tsx'): string[] {
  const file = { path, text }
  const findings = [...text.matchAll(/(READ|WRITE)\d?/g)].map(({ 0: name, 1: kind, index }) => ({
    code: `unfiltered-${kind.toLowerCase()}`,
    message: '',
    place: { file, start: index, end: index + name.length },
  }))
  return applyAllowances(findings, [file]).map(({ code, message, place }) =>
    code === 'malformed-allow'
      ? message
      : code === 'unused-allow'
        ? `unused ${textAt(place)}`
        : textAt(place),
  )
}

test.each([
  ['a line comment', `// ${ALLOW}\nsend(READ)`],
  ['a block comment', `/* ${ALLOW} */\nsend(READ)`],
  ['a line of JSDoc', `/**\n * Sends it.\n * ${ALLOW}\n * @pex admin:r\n */\nsend(READ)`],
  ['a reason below its code', '/* fieldtags-allow unfiltered-read:\n   a backup */\nsend(READ)'],
  ['a comment that ends a line of code', `if (a) { // ${ALLOW}\n  send(READ)\n}`],
  ['a JSX comment', `const a = <p>\n  {/* ${ALLOW} */}\n  <Card user={READ} />\n</p>`],
  [
    'two JSX comments',
    `const a = <p>\n  {/* ${ALLOW} */}\n  {/* more */}\n  <Card user={READ} />\n</p>`,
  ],
  ['a comment among JSX props', `const a = <Card\n  // ${ALLOW}\n  user={READ}\n/>`],
  ['CRLF', `// ${ALLOW}\r\n\tsend(READ)\r\n`],
  ['a byte-order mark', `\uFEFF// ${ALLOW}\nsend(READ)`],
  ['a shebang and wide characters', `#!/bin/node\nconst a = '😀é'\n// ${ALLOW}\nsend(READ)`],
  ['other comments in between', `// ${ALLOW},\n// as the guard sees to.\n/* a\nb */\nsend(READ)`],
  [
    'several codes',
    '// fieldtags-allow unfiltered-read, unfiltered-write: a seed\nsend(READ, WRITE)',
  ],
  ['two comments', `// ${ALLOW}\n// fieldtags-allow unfiltered-write: a seed\nsend(READ, WRITE)`],
  ['a statement that is wrapped', `// ${ALLOW}\nsend(\n  200,\n  READ,\n)`],
  ['a link of a chain', `res\n  .status(200)\n  // ${ALLOW}\n  .json(READ)`],
  [
    'a property that is wrapped',
    `router({\n  // ${ALLOW}\n  me: base\n    .query(() => READ),\n})`,
  ],
  ['a handler on one line', `// ${ALLOW}\napp.get('/', () => { return READ })`],
  [
    "a field's decorators",
    `class A {\n  // ${ALLOW}\n  @Column({\n    a: 1,\n  })\n  READ: string\n}`,
  ],
  [
    "a method's decorators",
    `class A {\n  // ${ALLOW}\n  @Get()\n  @Open()\n  one() {\n    return READ\n  }\n}`,
  ],
])('%s silences the finding', (_, text) => {
  expect(reported(text.replaceAll('fieldtags-allow', 'note'))).not.toEqual([])
  expect(reported(text)).toEqual([])
})

test.each([
  ['a string', `const a = '// ${ALLOW}'\nsend(READ)`],
  ['a template', `send(\`\n// ${ALLOW}\n\${READ}\`)`],
  ['a regular expression', `const a = /[/* ${ALLOW} */]/\nsend(READ)`],
  ['JSX text', `const a = <p>\n  // ${ALLOW}\n  <Card user={READ} />\n</p>`],
  ['a sentence', `// We could write ${ALLOW}\nsend(READ)`],
])('the words in %s are no such comment', (_, text) => {
  expect(reported(text)).toEqual(['READ'])
})

test.each([
  ['on the same line', `send(READ) // ${ALLOW}`],
  ['on the line after', `send(READ)\n// ${ALLOW}\n`],
  ['before an empty line', `// ${ALLOW}\n\nsend(READ)`],
  ['before another statement', `// ${ALLOW}\nlog()\nsend(READ)`],
  ['before a whole handler', `// ${ALLOW}\napp.get('/', () => {\n  return READ\n})`],
  [
    'before a whole class',
    `// ${ALLOW}\n@Controller()\nclass A {\n  @Get()\n  one() {\n    return READ\n  }\n}`,
  ],
  [
    'before another method',
    `class A {\n  // ${ALLOW}\n  @Get()\n  one() {}\n  @Get()\n  two() { return READ }\n}`,
  ],
])('a comment %s silences nothing, and is reported', (_, text) => {
  expect(reported(text)).toEqual(['READ', 'unused unfiltered-read'])
})

test('a comment silences one line, and only its codes', () => {
  const method = `class A {\n  // ${ALLOW}\n  @Get()\n  one() {\n    if (a) return READ1\n    save(WRITE)\n    return READ2\n  }\n}`
  expect(reported(method)).toEqual(['WRITE', 'READ2'])
  expect(reported('// fieldtags-allow unfiltered-read dropped-rule: why\nsend(READ)')).toEqual([
    'unused dropped-rule',
  ])
})

test.each([
  ['// fieldtags-allow unfiltered-read', 'needs a colon and a reason.'],
  ['// fieldtags-allow unfiltered-read: ', 'needs a colon and a reason.'],
  ['// fieldtags-allow unfiltered-read because', 'needs a colon and a reason.'],
  ['/** fieldtags-allow unfiltered-read:\n * \n */', 'needs a colon and a reason.'],
  ['// fieldtags-allow: why', 'names no code.'],
  [
    '// fieldtags-allow unfilterd-read: why',
    'can\'t silence "unfilterd-read". Did you mean "unfiltered-read"?',
  ],
  [
    '// fieldtags-allow unknown-role: why',
    'can\'t silence "unknown-role". It takes unfiltered-read, unfiltered-write, dropped-rule.',
  ],
])('%j is wrong, and silences nothing', (comment, fault) => {
  expect(reported(`${comment}\nsend(READ)`)).toEqual(['READ', `This fieldtags-allow ${fault}`])
})

test.each([
  ['route.ts', `const a = <User>b\n// ${ALLOW}\nsend(READ)`],
  ['route.js', `const a = <p />\n// ${ALLOW}\nsend(READ)`],
  ['page.svelte', `<p>it's</p>\n<script lang="ts">\n// ${ALLOW}\nsend(READ)\n</script>`],
])('it is read in %s', (name, text) => {
  expect(reported(text, `/app/${name}`)).toEqual([])
})
