import { checkFile } from '@fieldtags/core/expand/file'
import { LIMITS } from '@fieldtags/core/limits'
import { Workspace } from '@fieldtags/core/resolve/modules/workspace'
import { expect, onTestFinished, test, vi } from 'vitest'
import { memoryProject, run } from '../support/memory.ts'

const HEAD = "import { permissions } from 'fieldtags/macro'\n"
const LEAF = '{\n/** @pex admin:r */\nsecret: number\nopen: number\n}'
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n')
const expand = (source) => memoryProject().transformSync(source, '/app/main.ts').code
const withRoot = (types) => `${HEAD}${types}\nexport const model = permissions<T0>()`

test.each([
  ['a file that is too long', `${HEAD}//${'x'.repeat(LIMITS.fileSize)}`],
  ['brackets nested too deep', `${HEAD}const a = ${'['.repeat(100_000)}${']'.repeat(100_000)}`],
  [
    'type arguments nested too deep',
    withRoot(`type T0 = ${'Array<'.repeat(50_000)}1${'>'.repeat(50_000)}`),
  ],
  ['a type nested too deep', withRoot(`type T0 = ${'{ a: '.repeat(300)}1${' }'.repeat(300)}`)],
  [
    'a chain of base types that is too long',
    withRoot(
      `${lines(5000, (i) => `interface T${i} extends T${i + 1} {}`)}\ninterface T5000 ${LEAF}`,
    ),
  ],
  [
    'a generic that grows as it recurs',
    withRoot('interface G<T> { next: G<T[]> }\ntype T0 = G<1>'),
  ],
  ['an alias that grows as it recurs', withRoot('type G<T> = G<T[]>\ntype T0 = G<1>')],
  [
    'an intersection that multiplies out too far',
    withRoot(`type T0 = ${lines(30, (i) => `& ({ a${i}: 1 } | { b${i}: 1 })`)}`),
  ],
])('%s is refused', (_, source) => {
  expect(() => expand(source)).toThrow(expect.objectContaining({ code: 'limit-exceeded' }))
})

const DEEP = 100_000

// Each of these overflows the native stack of SWC, if it gets there.
const CHAINS = {
  'else if': `${'if (a) { b }\nelse '.repeat(30_000)}{}`,
  'else if with semicolons and commas': `${'if (a) b, c; else '.repeat(30_000)}{}`,
  'else if with declarations': `${'if (a) var b; else '.repeat(30_000)}{}`,
  sums: `a${' + a'.repeat(DEEP)}`,
  'bitwise operators': `a${'\n| a'.repeat(DEEP)}`,
  members: `a${'\n.b'.repeat(DEEP)}`,
  calls: `a${'()'.repeat(DEEP)}`,
  templates: `a${'``'.repeat(DEEP)}`,
  negations: `${'!'.repeat(DEEP)}a`,
  casts: `a${' as B'.repeat(DEEP)}`,
  conditions: `${'a ? b : '.repeat(DEEP)}c`,
  assignments: `${'a = '.repeat(DEEP)}b`,
  arrows: `${'async a => '.repeat(6000)}b`,
  labels: `${lines(10_000, (i) => `a${i}:`)} b`,
  loops: `${'for (;;) '.repeat(10_000)}a`,
  'awaiting loops': `${'for await (a of b) '.repeat(10_000)}a`,
  constructors: `${'new '.repeat(DEEP)}A`,
  'function types': `type A = ${'() => '.repeat(20_000)}1`,
  'type operators': `type A = ${'keyof '.repeat(DEEP)}B`,
  'array types': `type A = B${'[]'.repeat(DEEP)}`,
  'conditional types': `type A = ${'B extends C ? D : '.repeat(DEEP)}E`,
  namespaces: `namespace A${'.B'.repeat(DEEP)} {}`,
  'chains inside chains': `${`${'a => '.repeat(2000)}(`.repeat(10)}b${')'.repeat(10)}`,
  'arrows behind what the scanner misreads': `{}\n/[(]/.test(a)\n${'a => '.repeat(DEEP)}b`,
}

test.each(Object.entries(CHAINS))('a very long chain of %s is refused', (_, code) => {
  expect(() => expand(`${HEAD}${code}`)).toThrow(/limit-exceeded: The nesting without brackets/)
})

test.each([
  ['statements without semicolons', lines(30_000, () => 'a.b(c)')],
  ['statements on one line', 'if(a){b}'.repeat(10_000)],
  ['cases', `switch (a) {${lines(10_000, (i) => `case ${i}:`)}}`],
  ['properties', `a = {${lines(10_000, (i) => `b${i}: 1,`)}}`],
  ['members without semicolons', `interface A {${lines(10_000, (i) => `b${i}: 1`)}}`],
  ['quoted members', `interface A {${lines(10_000, (i) => `'b-${i}': 'c'`)}}`],
  ['members of a union', `type A = ${lines(30_000, (i) => `| 'b${i}'`)}`],
  [
    'else ifs in a function with no macro',
    `function f() { ${'if (a) {} else '.repeat(30_000)}{} }`,
  ],
])('many %s are within the limits', (_, code) => {
  expect(expand(`${HEAD}${code}`)).not.toContain('fieldtags')
})

test.each(['\u00a0', '\u200b', '\u2028', '\u3000', '\uFEFF'])(
  'a syntax error behind the space %j is reported, and the space stays in a string',
  (space) => {
    expect(() => expand(`${HEAD}!${space}😀`)).toThrow(/main.ts:\d+:\d+ syntax-error/)
    const { model } = run(withRoot(`type T0 = {\n/** @pex admin:r */\n'a${space}b': 1 }`))
    expect(model.fields('admin')).toEqual([`a${space}b`])
  },
)

test('UTF-16 that was read as UTF-8 is refused by name', () => {
  const garbled = Buffer.from(withRoot(`type T0 = ${LEAF}`), 'utf16le').toString('utf8')
  expect(() => expand(garbled)).toThrow(/unsupported-encoding: .*UTF-16/)
})

test('a diamond of shared types gives code in proportion to its declarations', () => {
  const diamond = (levels) =>
    withRoot(
      `${lines(levels, (i) => `interface T${i} { left: G${i}<1>; right: G${i}<1> }\ninterface G${i}<X> { x: X; a: T${i + 1}; b: T${i + 1} }`)}\ninterface T${levels} ${LEAF}`,
    )
  expect(expand(diamond(80)).length / expand(diamond(40)).length).toBeLessThan(2.1)
})

test('a diamond of base types is followed once', () => {
  const bases = lines(
    40,
    (i) =>
      `interface T${i} extends L${i}, R${i} {}\ninterface L${i} extends T${i + 1} {}\ninterface R${i} extends T${i + 1} {}`,
  )
  const { model } = run(withRoot(`${bases}\ninterface T40 ${LEAF}`))
  expect(model.fields('user')).toEqual(['open'])
})

test('a long chain of fields is within the limits', () => {
  const { model } = run(
    withRoot(
      `${lines(2000, (i) => `interface T${i} { next?: T${i + 1} }`)}\ninterface T2000 ${LEAF}`,
    ),
  )
  expect(model.extract({ next: { next: {}, extra: 1 } }, 'user')).toEqual({ next: { next: {} } })
})

test('entities that all reach each other are checked once each, even behind closed fields', () => {
  // It is asked once for each rule that is worked out.
  const asked = vi.spyOn(Workspace.prototype, 'settingsOf')
  onTestFinished(() => asked.mockRestore())
  const work = (count) => {
    const entity = (i) =>
      `interface T${i} { own: ${LEAF}\nnext: T${(i + 1) % count}\n/** @json - */\nback: T${(i + 7) % count}[] }`
    asked.mockClear()
    const source = withRoot(lines(count, entity))
    expect(memoryProject().inspect('/app/main.ts', checkFile, source).problems).toEqual([])
    return asked.mock.calls.length
  }
  expect(work(600) / work(60)).toBeCloseTo(10, 0)
})

test('types that hold their own intersection come round again', () => {
  const { model } = run(
    withRoot(
      `interface A { next?: A & B; a: 1 }\ninterface B {\nnext?: B\n/** @pex admin:r */\nb: 1 }\ntype T0 = A & B`,
    ),
  )
  const node = { a: 1, b: 1 }
  expect(model.extract({ ...node, next: { ...node, next: node } }, 'user')).toEqual({
    a: 1,
    next: { a: 1, next: { a: 1 } },
  })
})

test('hundreds of roles each get their own field, in code that grows with the fields', () => {
  const type = (count) =>
    withRoot(`interface T0 {\n${lines(count, (i) => `/** @pex role${i}:rw */\nf${i}: number`)}\n}`)
  const { model } = run(type(300))
  expect(model.fields(['role0', 'role31', 'role299'], 'write')).toEqual(['f0', 'f31', 'f299'])
  expect(expand(type(300)).length / expand(type(150)).length).toBeLessThan(2.5)
})
