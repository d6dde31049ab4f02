import { join } from 'node:path'
import { planPermissions } from '@fieldtags/core/check/permissions'
import { diagnose } from '@fieldtags/core/diagnostics/diagnostic'
import { Resolvers } from '@fieldtags/core/expand/calls'
import { declaredTypes } from '@fieldtags/core/expand/survey'
import { combine, redeclare } from '@fieldtags/core/model/inherit'
import { intersect } from '@fieldtags/core/model/intersect'
import { obstacleIn } from '@fieldtags/core/resolve/inferred/obstacles'
import { createProject } from '@fieldtags/core/node'
import { describe, expect, test } from 'vitest'
import { run } from '../support/memory.ts'
import { scratch } from '../support/scratch.ts'

const MACROS = "import { permissions, ReadAll, structInfo, structTags } from 'fieldtags/macro'\n"
const RULE = '\n/** @pex admin:r */\n'
const PRELUDE = `interface Pin { ${RULE} pin: string }\ntype Odd<T> = T extends object ? T : never\n`

/** Plans the type `T` of a source, or what `pick` makes of the source's types. */
function plan(source, { files = {}, options = {}, pick = ({ T }) => T } = {}) {
  const root = scratch({ 'main.ts': PRELUDE + source, ...files })
  return createProject({}, root).inspect(join(root, 'main.ts'), (workspace) => {
    const resolver = new Resolvers(workspace).with()
    const declared = declaredTypes(resolver)
    const { place } = declared.at(-1)
    const types = Object.fromEntries(declared.map(({ name, type }) => [name, type.get()]))
    const type = pick(types, (...parts) => intersect(parts, place, resolver.refs))
    const problems = []
    const subject = { type: resolver.refs.of(type, place), place }
    const { root: shape } = planPermissions(
      subject,
      { ...options, derived: [], place },
      resolver,
      problems,
    )
    const diagnostics = diagnose(problems, root)
    return {
      type,
      diagnostics,
      codes: diagnostics.map(({ code }) => code),
      fields: shape.object?.fields.map(({ name }) => name),
      keptIn: shape.object?.keptIn,
    }
  })
}

const holding = (field) => `interface T { ${RULE} id: number\n${field}\n}`

describe('a field that no caller may use', () => {
  const TYPES = [
    'Missing',
    'Odd<Pin>',
    '{ deep: { deeper: Missing[] } }',
    'Map<Pin, string>',
    'Pin | unknown',
    'Promise<Pin>',
    'Growing<string>',
    'Based',
  ]
  const HELPERS =
    'interface Growing<X> { next: Growing<X[]> }\ninterface Based extends Missing {}\n'

  test.each(TYPES)('stays in when its type is %s', (type) => {
    for (const tag of ['@pex admin:', '@json - @pex admin:r']) {
      expect(plan(HELPERS + holding(`/** ${tag} */\nx: ${type}`))).toMatchObject({
        codes: [],
        fields: ['id'],
        keptIn: [{ name: 'x', reason: 'unfollowed' }],
      })
    }
  })

  test('may be closed by the setting "untagged", or by two rules together', () => {
    expect(plan(holding('x: Missing'), { options: { untagged: 'deny' } }).codes).toEqual([])
    const two = `type T = { ${RULE} x: Missing } & {\n/** @pex user:r */\nx: Missing }`
    expect(plan(two).codes).toEqual([])
  })

  test('still has the tags in its type checked', () => {
    const field = '/** @pex admin: */\nx: {\n/** @pex admin:q */\ny: string }'
    expect(plan(holding(field)).codes).toEqual(['malformed-tag'])
  })

  test('does not excuse the same type in a field that can be used', () => {
    const source = `interface Bad { y: Missing }\n${holding('/** @json - */\nx: Bad\nz: Bad')}`
    expect(plan(source).codes).toEqual(['unresolved-type'])
  })

  test('is judged by its own type, whatever passed or failed before it', () => {
    const types = `interface Good { pin: Pin }
      interface Bad { good: Good; deep: Deep; unseen: Unseen }
      interface Deep { y: Missing }
      interface Unseen { z: Missing }
      interface Outer { bad: Bad }`
    const names = ['Good', 'Bad', 'Unseen', 'Outer']
    for (const order of [names, names.toReversed(), ['Bad', 'Good', 'Outer', 'Unseen']]) {
      const fields = order.map((name) => `/** @json - */\nto${name}: ${name}`)
      expect(plan(`${types}\n${holding(fields.join('\n'))}`)).toMatchObject({
        codes: [],
        fields: ['id', 'toGood'],
      })
    }
  })

  test('is no reason to ask the compiler', () => {
    const unfollowed = (field) => obstacleIn(plan(holding(field)).type, true)?.code
    expect(unfollowed('x: { y: Missing[] }')).toBe('unresolved-type')
    const others = ['/** @json - */\nx: Missing', '/** @pex admin: */\nx: Missing', 'x: symbol']
    expect([...others, '/** @opaque */\nx: Missing'].filter(unfollowed)).toEqual([])
  })
})

test('an index signature with @json - sends and accepts nothing', () => {
  const { made } = run(
    `${MACROS}export const made = permissions<{ ${RULE} id: number\n/** @json - */\n[key: string]: number }>()`,
  )
  expect(made.extract({ id: 1, other: 2 }, 'admin')).toEqual({ id: 1 })
  expect(made.accept({ other: 2 }, 'admin', 'create')).toEqual({})
})

test('a field that is no data stays in, and is an error only with a rule of its own', () => {
  const typeRule = `${RULE}interface T { id: number; x: Promise<Pin[]>; y: Set<() => void> }`
  expect(plan(typeRule, { options: { untagged: 'error' } })).toMatchObject({
    codes: [],
    fields: ['id'],
  })
  expect(plan(holding(`${RULE}x: symbol`)).codes).toEqual(['unsupported-type'])
  expect(plan(holding('x: Pin | Promise<Pin>')).codes).toEqual(['opaque-hides-rules'])
})

describe('an error inside generated code', () => {
  const files = { 'client.ts': '// @generated\nexport interface Row { id: number; geo: Missing }' }
  const IMPORT = "import type { Row } from './client'\n"

  test("stands at the user's field", () => {
    expect(plan(IMPORT + holding('row: Row'), { files }).diagnostics).toMatchObject([
      {
        file: expect.stringMatching(/main.ts$/),
        message: expect.stringContaining('"row.geo" in T'),
        note: 'it comes from Missing at client.ts:2:41',
      },
    ])
  })

  test('offers Omit where no field of the user leads there, and that mends it', () => {
    const [{ file, mend }] = plan(`${IMPORT}type T = Row & Pin`, { files }).diagnostics
    expect([file.endsWith('main.ts'), mend]).toEqual([true, expect.stringContaining('"geo" out')])
    expect(plan(`${IMPORT}type T = Omit<Row & Pin, 'geo'>`, { files }).codes).toEqual([])
  })
})

/** The type `Row`, as the compiler would give it with these marks on its field. */
const marked = (Row, marks) => ({
  ...Row,
  fields: Row.fields.map((field) => (field.name === 'code' ? { ...field, ...marks } : field)),
})
const OTHERS = `
  interface Row { ${RULE} id: number\ncode: string }
  interface Own { ${RULE} code: string }
  interface Plain { code: string }
  ${RULE} interface OnType { code: string }
  interface Indexed { ${RULE} [key: string]: unknown }
  interface OffWire { code: string // @json -
  }
  interface Last {}`

describe('an untraced field', () => {
  const untraced = { untraced: 'its key was renamed' }
  const ways = {
    intersection: (Row, other, and) => and(Row, other),
    redeclaration: (Row, other) => ({
      ...Row,
      fields: [Row.fields[0], redeclare(Row.fields[1], other.fields[0])],
    }),
    'second base': (Row, other) => ({
      ...Row,
      fields: [Row.fields[0], combine(other.fields[0], Row.fields[1])],
    }),
  }

  test('is an error that names it', () => {
    expect(plan(OTHERS, { pick: ({ Row }) => marked(Row, untraced) }).diagnostics).toMatchObject([
      { message: '"code" in Row may have lost a rule: its key was renamed.' },
    ])
  })

  test.each(Object.keys(ways))('is mended in a %s only by a tag of its own', (way) => {
    const codesWith = (name) =>
      plan(OTHERS, {
        pick: (types, and) => ways[way](marked(types.Row, untraced), types[name], and),
      }).codes
    expect(['Own', 'OffWire'].flatMap(codesWith)).toEqual([])
    for (const name of ['Plain', 'OnType']) expect(codesWith(name)).toContain('untraced-field')
  })

  test('is not mended by the rule of an index signature', () => {
    const pick = ({ Row, Indexed }, and) => and(marked(Row, untraced), Indexed)
    expect(plan(OTHERS, { pick }).codes).toEqual(['untraced-field'])
  })
})

test('an augmented field stays in, unless another type declares it too', () => {
  const augmented = (Row) => marked(Row, { visibility: 'augmented' })
  expect(plan(OTHERS, { pick: ({ Row }) => augmented(Row) })).toMatchObject({
    fields: ['id'],
    keptIn: [{ name: 'code', reason: 'augmented' }],
  })
  const pick = ({ Row, Own }, and) => and(augmented(Row), Own)
  expect(plan(OTHERS, { pick }).fields).toEqual(['id', 'code'])
})

describe('a warning', () => {
  test.each(['Pin', 'Promise<Pin>', 'Odd<Pin>', 'Odd<Pin>[] | null', '{ deep: Map<string, Pin> }'])(
    'tells that @opaque hides the rules in %s',
    (type) => {
      expect(plan(holding(`/** @opaque */\nx: ${type}`)).diagnostics).toMatchObject([
        { code: 'unfiltered-rules', severity: 'warning', message: expect.stringContaining('Pin') },
      ])
    },
  )

  test.each(['Missing', 'Odd<string>', 'Growing<string>'])(
    'is not given for @opaque on %s',
    (type) => {
      const growing = 'interface Growing<X> { next: Growing<X[]> }\n'
      expect(plan(growing + holding(`/** @opaque */\nx: ${type}`)).codes).toEqual([])
    },
  )

  test('tells that a field typed {} comes out empty', () => {
    expect(plan(holding('x: {}\ny: {}[]\nz: string & {}\nw: object')).codes).toEqual([
      'empty-type',
      'empty-type',
    ])
  })

  test('tells that an untagged getter stays in though Pick names it', () => {
    const person = `class Person { ${RULE} id = 1\nget full(): string { return '' } }\n`
    expect(plan(`${person}type T = Pick<Person, 'id' | 'full'>`)).toMatchObject({
      codes: ['untagged-getter'],
      fields: ['id'],
    })
    expect(plan(`${person}type T = Partial<Person>`).codes).toEqual([])
  })

  test('does not hide that a call filters nothing', () => {
    expect(plan('interface T { x: {} }').codes).toContain('no-rules')
  })
})

test("a user's own access tag is returned as written where no rule is enforced", () => {
  const type = `${MACROS}interface Doc {\n// access:"read,write" roles:"a b"\nbody: string }\n`
  expect(
    run(`${type}export const info = structInfo<Doc>().fields[0].tags
      export const names = structTags<Doc>({ tags: ['access'] })`),
  ).toMatchObject({
    info: { access: 'read,write', roles: 'a b' },
    names: { body: { access: 'read' } },
  })
  expect(() => run(`${type}permissions<Doc>()`)).toThrow('malformed-tag')
})
