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

  /** An expression for the accepted value, if there is fast code for it. `current` is the stored value at the same spot. */
  fast(shape: Shape, spot: Spot, current?: string): string | undefined {
    const { value } = spot
    const { object, list, primitives } = shape
    const slot = onlySlotOf(shape)
    const either = (test: string, usual: string): string =>
      `${test} ? ${usual} : ${this.#general(shape, spot, current)}`
    if (slot === 'primitive') {
      const { strict } = this.#writer.plan
      return either(
        strict ? primitiveTest(primitives, value) : `typeof ${value} === "${primitives[0]!.name}"`,
        value,
      )
    }
    if (slot === 'object' && object?.kind === 'object' && this.#covers(object))
      return either(
        `${value}?.constructor === Object`,
        `${this.#object(object)}(${this.#arguments(shape, spot, current)})`,
      )
    const item = slot === 'list' && list!.elements.length === 0 ? list!.rest : undefined
    if (
      !item ||
      (item.object?.kind === 'object' ? !this.#covers(item.object) : (item.object ?? item.list))
    )
      return undefined
    return either(
      `Array.isArray(${value})`,
      `${this.#list(shape, item)}(${this.#arguments(shape, spot)})`,
    )
  }

  #of(shape: Shape, spot: Spot, current?: string): string {
    return this.fast(shape, spot, current) ?? this.#general(shape, spot, current)
  }

  #general(shape: Shape, spot: Spot, current?: string): string {
    const writer = this.#writer
    return `${writer.use('acceptValue')}(${shapeTable(shape, writer)}, ${this.#arguments(shape, spot, current)})`
  }

  #arguments(shape: Shape, { value, depth, name }: Spot, current?: string): string {
    const given = `${value}, caller, ${depth}, ${name}, trail`
    if (!current || !(shape.object ?? shape.map)) return given
    return `${given}, ${shape.lazy ? `${this.#writer.use('heldBy')}(${current})` : current}`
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
        `out[i] = ${this.#of(item, { value: 'item', depth: depthOfItems(item), name: 'i' })};`,
      ]),
    ])
  }

  #object(object: ObjectPlan): string {
    const writer = this.#writer
    const fields = object.fields.filter(({ wire }) => wire !== undefined)
    const allowed = ({ rule }: PlannedField): string | false =>
      object.guarded && `grants & ${writer.graph.mask([rule])}`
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
            this.#of(shape, { value: 'field', depth: 'depth + 1', name: quote(wire) }, stored),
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
        object.guarded && fields.length > 0 && 'const { grants } = caller;',
        `const out = ${emptyObject(object, 'Input', writer)};`,
        fields.length > 0 && 'let field;',
        fields.map(take),
        required.length > 0 && block('if (caller.action === "create")', required.map(require)),
        `if (current?.[${rules}]) current[${rules}].restrict(out, current, caller, depth, trail, ${quote(writer.options.identify(object) ?? '')});`,
      ]
    })
  }
}
