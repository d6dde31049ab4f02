import type { FieldRule, ObjectPlan, PlannedField } from '../../check/plan.ts'
import { LIMITS } from '../../limits.ts'
import { isClass } from '../../model/model.ts'
import { block, both, key, type Lines, member, when } from '../code.ts'
import { grantsFor } from './grants.ts'
import { onlySlotOf, opaqueTest } from './slots.ts'
import { typeTable } from './tables.ts'
import { type Views, viewsOf } from './views.ts'
import type { Writer } from './writer.ts'

/** The kinds of field whose usual values need only a test. */
export type Leaf = 'string' | 'number' | 'boolean' | 'date'

const LEAF_TESTS = {
  string: 'isText',
  number: 'isNumeric',
  boolean: 'isFlag',
  date: 'isTime',
} as const

/** Whether a field is read and written in the plain way. */
export function isOrdinary(field: PlannedField): boolean {
  const { name, wire, shape, unwritable, quoted, omitEmpty, omitZero } = field
  const isSpecial = shape.lazy || unwritable || quoted || omitEmpty || omitZero
  return !isSpecial && !(name in Object.prototype) && wire !== '__proto__'
}

export function leafOf(field: PlannedField): Leaf | undefined {
  const { shape } = field
  const slot = isOrdinary(field) && onlySlotOf(shape)
  if (slot === 'opaque') return opaqueTest(shape) === 'isDate' ? 'date' : undefined
  if (slot !== 'primitive') return undefined
  const { name } = shape.primitives[0]!
  return name !== 'bigint' && shape.primitives.every((one) => one.name === name) ? name : undefined
}

export function mayBeAbsent({ optional, shape }: PlannedField): boolean {
  return optional || shape.undefinable
}

/**
 * How the function for an object type starts: it reads the plain fields into variables, and tests
 * them all at once. Whatever it doesn't expect goes to the general routine, which starts again.
 */
export class Opening {
  readonly object: ObjectPlan
  /** The fields that are sent. */
  readonly fields: PlannedField[]
  readonly views: Views
  readonly #writer: Writer
  readonly #variables = new Map<PlannedField, string>()
  readonly #names = new Set<string>()

  constructor(object: ObjectPlan, writer: Writer) {
    this.object = object
    this.fields = object.fields.filter(({ wire }) => wire !== undefined)
    this.views = viewsOf(object, writer.graph.open)
    this.#writer = writer
  }

  variable(field: PlannedField): string {
    if (!this.#variables.has(field))
      this.#variables.set(field, this.#writer.variable(field.name, this.#names))
    return this.#variables.get(field)!
  }

  /** Whether the type is an ORM's entity. Then a relation is often not loaded, whatever its type says. */
  get isEntity(): boolean {
    return this.#writer.graph.cyclic.has(this.object) || this.object.structs.some(isClass)
  }

  isCommon({ rule }: PlannedField): boolean {
    return this.views.common.includes(rule)
  }

  /** Whether the opening makes sure that a field is there. */
  isCertain(field: PlannedField): boolean {
    return leafOf(field) !== undefined && this.isCommon(field) && !mayBeAbsent(field)
  }

  /** The test that a caller may use a field, if the opening hasn't made it. */
  allows(field: PlannedField): string {
    return both(
      field.unwritable && 'caller.action === "read"',
      !this.isCommon(field) && `grants & ${this.#writer.graph.mask([field.rule])}`,
    )
  }

  /** The test that a leaf's value passes as it is. A call is shorter, and uses up some of what the engine will inline. */
  test(field: PlannedField, inPlace = false): string {
    const [leaf, variable] = [leafOf(field)!, this.variable(field)]
    const call = (): string => `${this.#writer.use(LEAF_TESTS[leaf])}(${variable})`
    if (!inPlace || leaf === 'date' || field.shape.nullable) return call()
    const exact = `typeof ${variable} === "${leaf}"`
    return leaf === 'number' ? `(${exact} || ${call()})` : exact
  }

  /** Reads fields that the caller is known to have the right to. */
  read(fields: PlannedField[]): Lines {
    const entries = fields.map((field) => {
      const variable = this.variable(field)
      return variable === field.name ? variable : `${key(field.name)}: ${variable}`
    })
    return entries.length > 0 && `const { ${entries.join(', ')} } = value;`
  }

  /** Reads all leaves, and runs `body` if each that is there passes its test. A denied one is not read. `more` must be there. */
  withLeaves(test: (field: PlannedField) => string, body: Lines, more: PlannedField[] = []): Lines {
    const leaves = this.fields.filter((field) => leafOf(field) || more.includes(field))
    const tests = leaves.map((field) => {
      const variable = this.variable(field)
      const passes = test(field)
      return this.isCertain(field) || more.includes(field)
        ? passes
        : `(${variable} === undefined || ${passes})`
    })
    return [
      this.read(leaves.filter((field) => this.isCommon(field))),
      leaves.map(
        (field) =>
          !this.isCommon(field) &&
          `const ${this.variable(field)} = ${this.allows(field)} ? value${member(field.name)} : undefined;`,
      ),
      when(allOf(tests), body),
    ]
  }

  /** Runs `body` for an object without rules of its own, and a caller who passes the common rules. */
  around(body: Lines): Lines {
    const { object } = this
    const writer = this.#writer
    const rules = `value[${writer.use('RULES')}]`
    const table = typeTable(object, writer)
    // That a field is there shows what `fitsObject` would search for, so only the class is left to test.
    const fits =
      !object.index && this.fields.some((field) => this.isCertain(field))
        ? `value?.constructor === ${table}.maker || ${writer.use('isRecordOf')}(${table}, value)`
        : `value?.constructor === Object || (value && ${writer.use('fitsObject')}(value, ${table}.names))`
    const isUsual = both(
      `(${fits})`,
      writer.options.forClass && object.isRoot ? `(${rules} ?? rules) === rules` : `!${rules}`,
      `depth <= ${LIMITS.valueDepth}`,
    )
    const grants = grantsFor(object, writer)
    return block(`if (${isUsual})`, [
      grants === 'caller.grants' ? 'const { grants } = caller;' : `const grants = ${grants};`,
      when(this.#passes(this.views.common), body),
    ])
  }

  #passes(rules: FieldRule[]): string | undefined {
    const mask = this.#writer.graph.mask(rules)
    return rules.length > 1 ? `(grants & ${mask}) === ${mask}` : rules[0] && `grants & ${mask}`
  }
}

/** Tests as one condition, with a few on each line. */
export function allOf(tests: string[]): string {
  const lines = ['']
  for (const test of tests) {
    const last = lines.pop()!
    if (last && last.length + test.length > 90) lines.push(`${last} &&`, `    ${test}`)
    else lines.push(both(last, test))
  }
  return lines.join('\n')
}
