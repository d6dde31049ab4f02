import type { ObjectPlan, PlannedField, Shape } from '../../check/plan.ts'
import { isClass } from '../../model/model.ts'
import { block, key, type Lines, objectLiteral, quote, when } from '../code.ts'
import { zeroOfPrimitives } from '../zero.ts'
import { declareGrants } from './grants.ts'
import { ENTRY_SPOT, fieldSpot, Walk } from './walk.ts'
import { endless, instanceTest, slotsOf, type Writer } from './writer.ts'

/** The object type that a field's zero value is made of, if it is one. */
function zeroObject({ shape, optional }: PlannedField): ObjectPlan | undefined {
  const plain =
    !optional && !shape.nullable && !shape.undefinable && slotsOf(shape).join() === 'object'
  return plain && shape.object?.kind === 'object' ? shape.object : undefined
}

export class Clean extends Walk {
  readonly method = 'clean'
  /** Types that require themselves, and so have no zero value but `null`. */
  readonly #selfHolding: Set<ObjectPlan>

  constructor(writer: Writer) {
    super(writer)
    this.#selfHolding = endless(writer.plan.objects, ({ fields }) =>
      fields.flatMap((field) => zeroObject(field) ?? []),
    )
  }

  protected override isOpaque(shape: Shape): string {
    return instanceTest(shape, this.writer)
  }

  protected objectBody(object: ObjectPlan): Lines {
    const { writer } = this
    const { index, fields } = object
    return [
      declareGrants(object, 'value', writer),
      'const out = {};',
      fields.length > 0 && 'let field;',
      fields.map((field) => this.#field(field, object)),
      index &&
        when(
          this.#keeps(index, object),
          this.eachEntry(
            object,
            `${writer.use('put')}(out, key, ${this.of(index.shape, ENTRY_SPOT)});`,
          ),
        ),
      `return ${this.#withPrototype(object)};`,
    ]
  }

  #keeps(field: PlannedField, object: ObjectPlan): string | undefined {
    const allowed = this.writer.allows(object, field)
    return field.rule.provided ? `${allowed} || caller.action !== "read"` : allowed
  }

  #field(field: PlannedField, object: ObjectPlan): Lines {
    const { writer } = this
    const keeps = this.#keeps(field, object)
    const copy = when(
      this.holds(field),
      writer.assign('out', field.name, this.of(field.shape, fieldSpot(field.name))),
    )
    if (!keeps) return copy
    const zero = this.#zeroOf(field)
    const denied = zero
      ? writer.assign('out', field.name, zero)
      : `${writer.use('shadow')}(out, value, ${quote(field.name)});`
    return block(`if (${keeps})`, copy, ` else ${denied}`)
  }

  /** `undefined` for a field whose zero value is to be absent. */
  #zeroOf(field: PlannedField): string | undefined {
    const { shape } = field
    if (field.optional || (shape.undefinable && !shape.nullable)) return undefined
    const object = zeroObject(field)
    if (!object || this.#selfHolding.has(object)) return zeroOfShape(shape)
    const name = this.writer.declare('zero', object, `zero${object.name}`, (unique) => {
      const entries = object.fields.flatMap((inner) => {
        const zero = this.#zeroOf(inner)
        return zero ? [`${key(inner.name)}: ${zero}`] : []
      })
      return block(`function ${unique}()`, `return ${objectLiteral(entries)};`)
    })
    return `${name}()`
  }

  #withPrototype({ structs }: ObjectPlan): string {
    const fields = structs.flatMap((struct) => struct.fields)
    // Methods that use #private members would throw on a copy.
    if (fields.some(({ visibility }) => visibility === 'hash')) return 'out'
    const kept = `${this.writer.use('keepPrototype')}(out, value)`
    // So would an ORM document's toJSON, which needs internals that a copy doesn't have.
    const known =
      structs.every(isClass) && !fields.some(({ visibility }) => visibility === 'foreign')
    return known ? kept : `typeof value.toJSON === "function" ? out : ${kept}`
  }
}

function zeroOfShape(shape: Shape): string {
  if (shape.nullable) return 'null'
  const zeros: Record<string, string> = {
    primitive: zeroOfPrimitives(shape.primitives),
    list: '[]',
    set: 'new Set()',
    map: 'new Map()',
  }
  return zeros[slotsOf(shape).join()] ?? 'null'
}
