import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from '@babel/parser'
import { babelReader } from '@fieldtags/core/read/babel'
import { scriptOf } from '@fieldtags/core/read/script'
import { skeletonOf } from '@fieldtags/core/read/skeleton'
import { swcReader } from '@fieldtags/core/read/swc'
import * as swc from '@swc/core'
import { globSync } from 'tinyglobby'
import { expect, test, vi } from 'vitest'
import { REPO } from '../support/scratch.ts'

const readers = { swc: swcReader(swc), babel: babelReader(parse) }
const outline = (reader, path, text) => JSON.stringify(readers[reader].read(scriptOf(path, text)))

test.each(['zod/src', 'rxjs/src', 'mongodb/src', 'mongoose/types'])(
  'both readers give equal outlines for %s',
  (folder) => {
    const files = globSync('**/*.ts', { cwd: join(REPO, 'node_modules', folder), absolute: true })
    const differing = files.filter((path) => {
      const text = readFileSync(path, 'utf8')
      return outline('swc', path, text) !== outline('babel', path, text)
    })
    console.log(`${folder}: ${files.length} files`)
    expect(files.length).toBeGreaterThan(20)
    expect(differing).toEqual([])
  },
)

const TAGGED = 'interface Kept {\n  /** @pex admin:r */\n  id: number\n}'

// Each puts a brace where a scanner that isn't a parser could misread it.
test.each([
  ['a regular expression after a condition', 'function f() { if (a) /{/.test(b) }'],
  ['a regular expression after a block', 'function f() { { }\n/{/.test(b) }'],
  ['a division', 'function f() { return (a) / 2 + b[0] / 3 + c! / 4 + d++ / 5 }'],
  ['a template', 'function f() { return `${`}`}{` }'],
  ['JSX text', "function f() { return <p a='{'>it's } {'{'}</p> }".replace("} {'", "{'")],
  ['a generic arrow', 'const f = <T,>(a: T): { b: T } => { return { b: a } }'],
  ['a member named declare', 'class A { protected declare(a: 1) {} }'],
  [
    'overloads',
    'function f<T extends { a: 1 }>(a: T): { b: T };\nfunction f(a = () => { b }): () => { c: 1 } { return a }',
  ],
  ['a class after a call', 'class A extends mixin(B) { x = 1 }'],
  ['an overload without a semicolon', 'declare function f(): void'],
  [
    'a conditional type',
    'type C<T> = T extends (a: 1) => infer R ? (R) : Foo extends { a: 1 } ? { b: 2 } : never',
  ],
])('the skeleton loses nothing after %s', (_, code) => {
  const text = `${code}\n${TAGGED}\nfunction g() { { }\n/}/.test(b) }`
  expect(outline('swc', 'a.tsx', text)).toBe(outline('babel', 'a.tsx', text))
  expect(outline('swc', 'a.tsx', text)).toContain('admin:r')
})

// Read the wrong way, the first slash opens a brace or a literal that hides the comment after it.
test.each([
  ['a block', '{} /{/.test(b);'],
  ['a block and a comment', '{} /* a */ /{/.test(b);'],
  ['`for await`', 'for await (a of b) /{/.test(b);'],
  ['a type on the line above', 'type N = number\n/{/.test(b);'],
  ['a variable named `of`', 'a = of / 2; {'],
])('a tagged local type is read behind a slash after %s', (_, code) => {
  const local = 'interface Local { /** @pex local:r */ id: 1 }'
  const close = code.endsWith('{') ? '}' : ''
  const text = `async function f() { ${code} ${local} if (a) /}/.test(b) ${close}}\n${TAGGED}`
  expect(outline('swc', 'a.ts', text)).toBe(outline('babel', 'a.ts', text))
  expect(outline('swc', 'a.ts', text)).toContain('local:r')
})

test('a body is kept if a literal in it looks like a tagged comment', () => {
  const text = "function f() { kept('/** @pex a:r */') }\nfunction g() { dropped('src/*', a / b) }"
  expect(skeletonOf(scriptOf('a.ts', text)).text).toMatch(/kept[^]*function g\(\)\{ +\}/)
})

test.each([
  'export const Level: { LOW: "LOW" }',
  'export /* note */ const a: 1, b: unique symbol\nexport const enum E { A }',
  "export const sample: 'export const a: 1'",
  'export function open(package: string, interface?: 1, ...arguments: 1[]): void',
  "declare namespace N { const eval: 'static)'; interface A { public: 1; static?: 2 } }",
])('a declaration file may hold %s', (code) => {
  const text = `${code}\n${TAGGED}`
  expect(outline('swc', 'a.d.ts', text)).toBe(outline('babel', 'a.d.ts', text))
})

test('a constant without a value is still an error in a file that runs', () => {
  expect(() => outline('swc', 'a.ts', 'export const a: 1')).toThrow(/must be initialized/)
})

test.each(['A.TS', 'A.Tsx', 'A.D.TS'])('%s is TypeScript', (path) => {
  expect(outline('swc', path, TAGGED)).toBe(outline('swc', path.toLowerCase(), TAGGED))
})

test("a parser that can't be loaded is not taken for an error in the file", () => {
  const load = () => {
    throw new Error('Failed to load native binding')
  }
  const reader = swcReader({ parse: load, parseSync: load })
  expect(() => reader.read(scriptOf('a.ts', TAGGED))).toThrow(
    /@swc\/core can't be loaded: Failed to load native binding\nInstall it again/,
  )
})

test('the skeleton keeps only the bodies that have a macro or a tag', () => {
  const text = [
    "import { permissions as p } from 'fieldtags/macro'",
    'function a(): Promise<void> { dropped() }',
    'const b = () => { first(); [1].map(() => { dropped() }); p<T>() }',
    'class C { m() { dropped() } n() { /** @pex a:r */ second() } }',
  ].join('\n')
  const skeleton = skeletonOf(scriptOf('a.ts', text)).text
  expect(skeleton).toHaveLength(text.length)
  expect(skeleton).not.toContain('dropped')
  expect(skeleton).toMatch(/first[^]*second/)
})

test('a body is not kept for prose that only resembles a tag', () => {
  const text = [
    'function a() { // run the getter, and see who. Mail me@example.com',
    'dropped() }',
    'function b() { // pex: "admin:r"',
    'loose() }',
    'function c() { // id: number // @pex admin:r',
    'orphaned() }',
  ].join('\n')
  const skeleton = skeletonOf(scriptOf('a.ts', text)).text
  expect(skeleton).not.toContain('dropped')
  expect(skeleton).toMatch(/loose[^]*orphaned/)
  expect(outline('swc', 'a.ts', text)).toBe(outline('babel', 'a.ts', text))
})

test.each([
  ['a tag', 'interface A {\n/** Größe — 😀\n@pex 管理者:r */\né: 1 }'],
  ['a comment that ends a statement', 'const a = 1 /* —\u2028 */ const b = 2'],
  // The scanner takes the first slash for a division, and so a string's content for a comment.
  ['a string that looks like a comment', "{}\n/'/.test(a); const b = '/* é */', c = a //'"],
])('text past ASCII is read as written in %s', (_, code) => {
  const text = `function f() { g() }\n${code}\n${TAGGED}`
  expect(outline('swc', 'a.ts', text)).toBe(outline('babel', 'a.ts', text))
})

test('a file with comments in any script is parsed once, as ASCII', () => {
  const parsed = []
  const parseSync = (text, options) => (parsed.push(text), swc.parseSync(text, options))
  const text = `// é\r\nfunction f() { g('é') } /* — */ // 😀\n${TAGGED} // ß`
  swcReader({ parseSync }).read(scriptOf('a.ts', text))
  expect(parsed).toEqual([expect.stringMatching(/^[ -~\r\n]+$/)])
})

test.each([
  ['a short file is parsed in place', 1, 0],
  ['a long one is parsed on another thread', 100, 1],
])('%s, with the same outline', async (_, copies, handedOver) => {
  const counted = vi.fn(swc.parse)
  const text = `// —\nfunction f() { ${'g();'.repeat(1000)} }\n${`${TAGGED}\n`.repeat(copies)}`
  const reader = swcReader({ parse: counted, parseSync: swc.parseSync })
  const read = await reader.readAsync(scriptOf('a.ts', text))
  expect(JSON.stringify(read)).toBe(outline('babel', 'a.ts', text))
  expect(counted).toHaveBeenCalledTimes(handedOver)
})
