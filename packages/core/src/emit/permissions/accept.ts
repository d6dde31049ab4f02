import { isRequired, type ObjectPlan, type PlannedField, type Shape } from '../../check/plan.ts'
import { block, both, type Lines, member, quote, when } from '../code.ts'
import { expectedOf, primitiveTest } from './expected.ts'
import { emptyObject } from './extract.ts'
import { grantsFunction } from './grants.ts'
import { depthOfItems, onlySlotOf } from './slots.ts'
import { shapeTable } from './tables.ts'
import type { Writer } from './writer.ts'

/** A request has one body, so code is spent only on the first few types of it. */
const MOST_TYPES = 12

/** Where a value is: the expressions for it, its depth, and its name in an error's path. */
interface Spot {
  value: string
  depth: string
  name: string
}

/** Writes the fast code that takes untrusted input in. It covers plain objects and arrays of simple types. */
export class Accept {
  readonly #writer: Writer
  readonly #covered = new Set<ObjectPlan>()

  constructor(writer: Writer) {
    this.#writer = writer
  }

  /** An expression for the accepted value. `current` is the stored value at the same spot. */
  of(shape: Shape, { value, depth, name }: Spot, current?: string): string {
    const writer = this.#writer
    const stored = shape.lazy && current ? `${writer.use('heldBy')}(${current})` : current
    const given = `${value}, caller, ${depth}, ${name}, trail${stored && (shape.object ?? shape.map) ? `, ${stored}` : ''}`
    const general = `${writer.use('acceptValue')}(${shapeTable(shape, writer)}, ${given})`
    const { object, list, primitives } = shape
    const slot = onlySlotOf(shape)
    if (slot === 'primitive') {
      const test = writer.plan.strict
        ? primitiveTest(primitives, value)
        : `typeof ${value} === "${primitives[0]!.name}"`
      return `${test} ? ${value} : ${general}`
    }
    if (slot === 'object' && object?.kind === 'object' && this.#covers(object))
      return `${value}?.constructor === Object ? ${this.#object(object)}(${given}) : ${general}`
    const item = slot === 'list' && list!.elements.length === 0 ? list!.rest : undefined
    if (
      item &&
      (item.object?.kind === 'object' ? this.#covers(item.object) : !item.object && !item.list)
    )
      return `Array.isArray(${value}) ? ${this.#list(shape, item)}(${given}) : ${general}`
    return general
  }

  #covers(object: ObjectPlan): boolean {
    const isSimple = ({ name, wire = name, quoted, unwritable }: PlannedField): boolean =>
      !quoted && !unwritable && !(name in Object.prototype) && !(wire in Object.prototype)
    if (
      this.#covered.size < MOST_TYPES &&
      !object.index &&
      !this.#writer.graph.cyclic.has(object) &&
      object.fields.every(isSimple) &&
      !grantsFunction(object, this.#writer)
    )
      this.#covered.add(object)
    return this.#covered.has(object)
  }

  #declare(thing: { name: string }, last: string, body: () => Lines): string {
    const writer = this.#writer
    return writer.declare('accept', thing, `accept${thing.name}`, (name) =>
      block(`function ${name}(value, caller, depth, step, trail${last})`, [
        `trail = ${writer.use('follow')}(trail, step);`,
        `${block('try', [`${writer.use('checkDepth')}(depth);`, body(), 'return out;'])} ${block('catch (error)', `throw ${writer.use('within')}(error, step);`)}`,
      ]),
    )
  }

  /** An item has no stored counterpart: the body chooses the positions. */
  #list(shape: Shape, item: Shape): string {
    return this.#declare(shape, '', () => [
      'const out = new Array(value.length);',
      block('for (let i = 0; i < value.length; i++)', [
        'const item = value[i];',
        `out[i] = ${this.of(item, { value: 'item', depth: depthOfItems(item), name: 'i' })};`,
      ]),
    ])
  }

  #object(object: ObjectPlan): string {
    const writer = this.#writer
    const fields = object.fields.filter(({ wire }) => wire !== undefined)
    const allowed = ({ rule }: PlannedField): string | false =>
      object.guarded && `caller.grants & ${writer.graph.mask([rule])}`
    const take = (field: PlannedField): Lines => {
      const { name, shape, rule } = field
      const wire = field.wire!
      const stored = `current?.${member(name).replace(/^\./, '')}`
      return when(`(field = value${member(wire)}) !== undefined`, [
        when(
          allowed(field),
          writer.assign(
            'out',
            name,
            this.of(shape, { value: 'field', depth: 'depth + 1', name: quote(wire) }, stored),
          ),
        ),
        object.guarded && !rule.provided && `else ${writer.use('deny')}(trail, ${quote(wire)});`,
      ])
    }
    const require = (field: PlannedField): string =>
      `if (${both(`out${member(field.name)} === undefined`, allowed(field))}) ${writer.wrongShape(expectedOf(field.shape), quote(field.wire!))};`
    return this.#declare(object, ', current', () => {
      const required = writer.plan.strict ? fields.filter(isRequired) : []
      const rules = writer.use('RULES')
      return [
        `const out = ${emptyObject(object, 'Input', writer)};`,
        fields.length > 0 && 'let field;',
        fields.map(take),
        required.length > 0 && block('if (caller.action === "create")', required.map(require)),
        `if (current?.[${rules}]) current[${rules}].restrict(out, current, caller, depth, trail, ${quote(writer.options.identify(object) ?? '')});`,
      ]
    })
  }
}
