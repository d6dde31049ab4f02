import type { ObjectPlan, PlannedField, Shape } from '../../check/plan.ts'
import { LIMITS } from '../../limits.ts'
import { isClass } from '../../model/model.ts'
import { block, both, join, key, type Lines, member } from '../code.ts'
import { grantsFor, grantsFunction } from './grants.ts'
import { isOrdinary, LEAF_TESTS, leafOf, mayBeAbsent } from './leaves.ts'
import { onlySlotOf } from './slots.ts'
import { typeTable } from './tables.ts'
import { type Views, viewsOf } from './views.ts'
import type { Writer } from './writer.ts'

/** How many fields of nested types one function may take in. The engine inlines too little to do it for us. */
const MOST_NESTED = 16

/** What the openings in one function have in common. */
interface Scope {
  names: Set<string>
  nestedFields: number
  deepest: number
}

/**
 * How the code for an object starts: it reads the plain fields into variables, and tests them all at
 * once. At whatever it doesn't expect, it leaves the block `fast`, and the general routine starts again.
 */
export class Opening {
  readonly object: ObjectPlan
  /** The variable that holds the object. */
  readonly value: string
  /** The fields that are sent. */
  readonly fields: PlannedField[]
  readonly views: Views
  readonly #writer: Writer
  readonly #scope: Scope
  /** How far below the function's own value the object is. */
  readonly #level: number
  readonly #variables = new Map<PlannedField, string>()
  readonly #nested = new Map<PlannedField, Opening | undefined>()

  constructor(object: ObjectPlan, writer: Writer, value = 'value', outer?: Opening) {
    this.object = object
    this.value = value
    this.fields = object.fields.filter(({ wire }) => wire !== undefined)
    this.views = viewsOf(object, writer.graph.open)
    this.#writer = writer
    this.#scope = outer ? outer.#scope : { names: new Set(), nestedFields: 0, deepest: 0 }
    this.#level = outer ? outer.#level + 1 : 0
  }

  /** A new variable of the function. */
  fresh(name: string): string {
    return this.#writer.variable(name, this.#scope.names)
  }

  variable(field: PlannedField): string {
    if (!this.#variables.has(field)) this.#variables.set(field, this.fresh(field.name))
    return this.#variables.get(field)!
  }

  /** An expression for the depth of what lies some levels below the object. */
  depth(below = 1): string {
    return `depth + ${this.#level + below}`
  }

  /** Whether the type is an ORM's entity. Then a relation is often not loaded, whatever its type says. */
  get isEntity(): boolean {
    return this.#writer.graph.cyclic.has(this.object) || this.object.structs.some(isClass)
  }

  isCommon({ rule }: PlannedField): boolean {
    return this.views.common.includes(rule)
  }

  /** Whether a field is a leaf that the opening makes sure of. */
  isCertain(field: PlannedField): boolean {
    return leafOf(field) !== undefined && this.isCommon(field) && !mayBeAbsent(field)
  }

  /** Whether any other field is always there, never null, and can't lead back. */
  isFirm(field: PlannedField): boolean {
    const isThere = isOrdinary(field) && this.isCommon(field) && !mayBeAbsent(field)
    return isThere && !field.shape.nullable && !this.isEntity && !this.#writer.tracksCycles
  }

  /** The shape of the items of a firm array. Its loop may stand in the object's function. */
  itemsOf(field: PlannedField): Shape | undefined {
    const { list } = field.shape
    const isArray = onlySlotOf(field.shape) === 'list' && list!.elements.length === 0
    if (!isArray || !this.isFirm(field) || list!.rest?.lazy) return undefined
    this.#scope.deepest = Math.max(this.#scope.deepest, this.#level + 1)
    return list!.rest
  }

  /** The opening of a small type that a firm field holds or lists, if that is to be written in this function. */
  nested(field: PlannedField, suits: (opening: Opening) => boolean): Opening | undefined {
    if (!this.#nested.has(field)) this.#nested.set(field, this.#open(field, suits))
    return this.#nested.get(field)
  }

  #open(field: PlannedField, suits: (opening: Opening) => boolean): Opening | undefined {
    const scope = this.#scope
    const items = this.itemsOf(field)
    const shape = items ?? field.shape
    const { object } = shape
    const isPlain = onlySlotOf(shape) === 'object' && !shape.nullable && !shape.undefinable
    if (!isPlain || !this.isFirm(field) || object?.kind !== 'object' || object.index) return
    if (scope.nestedFields + object.fields.length > MOST_NESTED) return
    if (grantsFunction(object, this.#writer) ?? grantsFunction(this.object, this.#writer)) return
    const value = items ? this.fresh('each') : this.variable(field)
    const opening = new Opening(object, this.#writer, value, this)
    if (opening.isEntity || !opening.fields.some((one) => opening.isCertain(one))) return
    if (!suits(opening)) return
    scope.nestedFields += object.fields.length
    scope.deepest = Math.max(scope.deepest, opening.#level)
    return opening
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

  /** Reads fields and tests each that is there. With `areAllowed`, the caller is known to have the right. A denied one is not read. */
  read(fields: PlannedField[], test: (field: PlannedField) => string, areAllowed = false): Lines {
    const isAllowed = (field: PlannedField): boolean => areAllowed || this.isCommon(field)
    const entries = fields.filter(isAllowed).map((field) => {
      const variable = this.variable(field)
      return variable === field.name ? variable : `${key(field.name)}: ${variable}`
    })
    const tests = fields.map((field) =>
      isAllowed(field) && !mayBeAbsent(field)
        ? test(field)
        : `(${this.variable(field)} === undefined || ${test(field)})`,
    )
    return [
      entries.length > 0 && `const { ${entries.join(', ')} } = ${this.value};`,
      fields.map(
        (field) =>
          !isAllowed(field) &&
          `const ${this.variable(field)} = ${this.allows(field)} ? ${this.value}${member(field.name)} : undefined;`,
      ),
      unless(tests),
    ]
  }

  /** For a nested object: makes sure that it has no rules of its own, and that the caller passes the common ones. */
  enter(): Lines {
    return unless([...this.#isUsual(), ...this.#passes()])
  }

  /** The same for the function's own value, with the block that holds all the rest. */
  around(body: Lines): Lines {
    const grants = grantsFor(this.object, this.#writer)
    const text = join(body)
    const isUsual = [...this.#isUsual(), `depth <= ${LIMITS.valueDepth - this.#scope.deepest}`]
    const inner = join([
      grants === 'caller.grants' ? 'const { grants } = caller;' : `const grants = ${grants};`,
      unless(this.#passes()),
      text.includes('(field = ') && 'let field;',
      text,
    ])
    return block(`${inner.includes(GIVE_UP) ? 'fast: ' : ''}if (${isUsual.join(' && ')})`, inner)
  }

  #isUsual(): string[] {
    const { object, value } = this
    const writer = this.#writer
    const rules = `${value}[${writer.use('RULES')}]`
    const table = typeTable(object, writer)
    return [
      // That a field is there shows what `fitsObject` would search for, so only the class is left to test.
      !object.index && this.fields.some((field) => this.isCertain(field))
        ? `(${value}?.constructor === ${table}.maker || ${writer.use('isRecordOf')}(${table}, ${value}))`
        : `(${value}?.constructor === Object || (${value} && ${writer.use('fitsObject')}(${value}, ${table}.names)))`,
      writer.options.forClass && object.isRoot ? `(${rules} ?? rules) === rules` : `!${rules}`,
    ]
  }

  #passes(): string[] {
    const { common } = this.views
    const mask = this.#writer.graph.mask(common)
    if (common.length === 0) return []
    return [common.length > 1 ? `(grants & ${mask}) === ${mask}` : `grants & ${mask}`]
  }
}

export const GIVE_UP = 'break fast;'

/** Gives up unless all tests hold. They are one condition, with a few on each line. */
function unless(tests: string[]): Lines {
  const lines = ['']
  for (const test of tests) {
    const last = lines.pop()!
    if (last && last.length + test.length > 90) lines.push(`${last} &&`, `      ${test}`)
    else lines.push(both(last, test))
  }
  return tests.length > 0 && `if (!(${lines.join('\n')})) ${GIVE_UP}`
}
