import type { FieldRule, ObjectPlan, PlannedField, Shape } from '../../check/plan.ts'
import { block, both, key, type Lines, objectLiteral, when } from '../code.ts'
import { mayLeadBack } from '../cycles.ts'
import { objectsIn } from './graph.ts'
import { allOf, isOrdinary, leafOf, mayBeAbsent, Opening } from './opening.ts'
import { typeTable } from './tables.ts'
import { ENTRY_SPOT, FIELD_SPOT, PARAMETERS, type Spot, Walk } from './walk.ts'
import { isKept, toWire } from './wire.ts'
import type { Writer } from './writer.ts'

/** V8 gives `{}` room for this many properties, and moves to a second allocation beyond. */
const INLINE_PROPERTIES = 4
/** An empty constructor gets ten, and up to about this many the overflow costs little. */
const CONSTRUCTED_PROPERTIES = 16

/** An expression for an empty plain object with room for an object's fields. */
export function emptyObject(object: ObjectPlan, job: string, writer: Writer): string {
  const count = object.fields.length
  if (count <= INLINE_PROPERTIES) return '{}'
  const empty =
    count <= CONSTRUCTED_PROPERTIES
      ? 'function () {}'
      : block('function (never)', [
          '// The engine leaves room for as many properties as it sees set here.',
          `if (never) ${'this.x = '.repeat(count)}never;`,
        ])
  const write = (name: string): string =>
    `const ${name} = /* @__PURE__ */ ${writer.use('ofPlainObjects')}(${empty});`
  return `new ${writer.declare(job, object, object.name + job, write)}()`
}

export class Extract extends Walk {
  readonly method = 'extract'

  protected override free(shape: Shape, spot: Spot): string {
    if (shape.free !== 'unchecked') return super.free(shape, spot)
    return `${this.writer.use('sendable')}(${spot.value}, 0)`
  }

  protected objectBody(object: ObjectPlan): Lines {
    const opening = new Opening(object, this.writer)
    const { beyond } = opening.views
    return [
      opening.around(
        beyond && this.#hasFixedViews(opening)
          ? this.#literals(opening, beyond)
          : this.#fieldByField(opening),
      ),
      `return ${this.writer.use('extractByTable')}(${typeTable(object, this.writer)}, ${PARAMETERS});`,
    ]
  }

  /** Whether the keys of a result depend on the caller alone. */
  #hasFixedViews({ object, fields, isEntity }: Opening): boolean {
    const { tracksCycles } = this.writer
    const mayVanish = ({ shape }: PlannedField): boolean =>
      (isEntity && objectsIn([shape]).length > 0) || (tracksCycles && mayLeadBack(shape))
    return (
      !object.index &&
      new Set(fields.map(({ wire }) => wire)).size === fields.length &&
      fields.every((field) => isOrdinary(field) && !mayBeAbsent(field) && !mayVanish(field))
    )
  }

  /** One object literal for each view. */
  #literals(opening: Opening, views: FieldRule[][]): Lines {
    const { graph } = this.writer
    const { fields } = opening
    const tested = (some: PlannedField[], body: Lines): Lines => [
      opening.read(some),
      when(allOf(some.map((field) => this.#test(field, opening))), body),
    ]
    const result = (view: FieldRule[]): Lines => {
      const shown = fields.filter((field) => opening.isCommon(field) || view.includes(field.rule))
      const entries = shown.map((field) => {
        const variable = opening.variable(field)
        const spot = { value: variable, depth: FIELD_SPOT.depth }
        const value = leafOf(field) ? variable : this.of(field.shape, spot)
        return value === field.wire ? value : `${key(field.wire!)}: ${value}`
      })
      const further = fields.filter(({ rule }) => view.includes(rule))
      return tested(further, `return ${objectLiteral(entries)};`)
    }
    const mask = graph.mask(views.flat())
    const chosen =
      views.length === 1
        ? result(views[0]!)
        : views.map((view) =>
            block(`if ((grants & ${mask}) === ${graph.mask(view)})`, result(view)),
          )
    const common = fields.filter((field) => opening.isCommon(field))
    return tested(common, this.descending(opening, chosen))
  }

  #test(field: PlannedField, opening: Opening): string {
    if (leafOf(field)) return opening.test(field, true)
    const variable = opening.variable(field)
    return both(`${variable} !== undefined`, this.isLoaded(field.shape, variable))
  }

  #fieldByField(opening: Opening): Lines {
    const { writer } = this
    const { object, fields } = opening
    const { index } = object
    const entry = (shape: Shape): string =>
      `${writer.use('put')}(out, key, ${this.of(shape, ENTRY_SPOT)});`
    return opening.withLeaves(
      (field) => opening.test(field),
      this.descending(opening, [
        `const out = ${emptyObject(object, 'View', writer)};`,
        !fields.every(leafOf) && 'let field;',
        fields.map((field) => this.#field(field, opening)),
        index && when(opening.allows(index), this.eachEntry(object, entry(index.shape))),
        'return out;',
      ]),
    )
  }

  #field(field: PlannedField, opening: Opening): Lines {
    const { writer } = this
    const write = (value: string): string =>
      writer.assign('out', field.wire!, toWire(field, value, writer))
    if (leafOf(field)) {
      const variable = opening.variable(field)
      return when(!opening.isCertain(field) && `${variable} !== undefined`, write(variable))
    }
    const filtered = this.of(field.shape, FIELD_SPOT)
    const kept = isKept(field, writer)
    return when(
      both(opening.allows(field), this.holds(field)),
      kept ? [`field = ${filtered};`, when(kept, write('field'))] : write(filtered),
    )
  }
}
