import type { ObjectPlan, PlannedField, Shape } from '../../check/plan.ts'
import { block, both, key, type Lines, objectLiteral, when } from '../code.ts'
import { mayLeadBack } from '../cycles.ts'
import { objectsIn } from './graph.ts'
import { isOrdinary, leafOf, mayBeAbsent } from './leaves.ts'
import { GIVE_UP, Opening } from './opening.ts'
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
    const body = this.#hasFixedViews(opening)
      ? this.#literals(opening, 'return')
      : this.#fieldByField(opening)
    return [
      opening.around(body),
      `return ${this.writer.use('extractByTable')}(${typeTable(object, this.writer)}, ${PARAMETERS});`,
    ]
  }

  /** Whether the keys of a result depend on the caller alone. */
  #hasFixedViews({ object, fields, views, isEntity }: Opening): boolean {
    const { tracksCycles } = this.writer
    const mayVanish = ({ shape }: PlannedField): boolean =>
      (isEntity && objectsIn([shape]).length > 0) || (tracksCycles && mayLeadBack(shape))
    return (
      !!views.beyond &&
      !object.index &&
      new Set(fields.map(({ wire }) => wire)).size === fields.length &&
      fields.every((field) => isOrdinary(field) && !mayBeAbsent(field) && !mayVanish(field))
    )
  }

  /** One object literal for each view. `give` is what a statement starts with that takes the result. */
  #literals(opening: Opening, give: string): Lines {
    const { graph } = this.writer
    const { fields } = opening
    const views = opening.views.beyond!
    const test = (field: PlannedField): string => this.#test(field, opening)
    const made = new Map<PlannedField, string>()
    const nested = fields.map((field) => {
      const inner = opening.nested(field, (one) => this.#hasFixedViews(one))
      if (!inner) return false
      made.set(field, opening.fresh(`${opening.variable(field)}View`))
      return this.#nested(field, opening, inner, made.get(field)!)
    })
    const results = views.map((view) => {
      const shown = fields.filter((field) => opening.isCommon(field) || view.includes(field.rule))
      const entries = shown.map((field) => {
        const variable = opening.variable(field)
        const spot = { value: variable, depth: opening.depth() }
        const value = leafOf(field) ? variable : (made.get(field) ?? this.of(field.shape, spot))
        return value === field.wire ? value : `${key(field.wire!)}: ${value}`
      })
      const further = fields.filter(({ rule }) => view.includes(rule))
      return [opening.read(further, test, true), `${give} ${objectLiteral(entries)};`]
    })
    const mask = graph.mask(views.flat())
    const branches = views.map((view, at) =>
      block(`if ((grants & ${mask}) === ${graph.mask(view)})`, results[at]),
    )
    const chosen = views.length === 1 ? results : [...branches, GIVE_UP].join(' else ')
    const common = fields.filter((field) => opening.isCommon(field))
    return [opening.read(common, test), this.descending(opening, [nested, chosen])]
  }

  /** Statements that leave the result for a nested object, or a list of them, in `view`. */
  #nested(field: PlannedField, outer: Opening, inner: Opening, view: string): Lines {
    if (!field.shape.list)
      return [inner.enter(), `let ${view};`, this.#literals(inner, `${view} =`)]
    const [list, at] = [outer.variable(field), outer.fresh('at')]
    return [
      `const ${view} = new Array(${list}.length);`,
      block(`for (let ${at} = 0; ${at} < ${list}.length; ${at}++)`, [
        `const ${inner.value} = ${list}[${at}];`,
        inner.enter(),
        this.#literals(inner, `${view}[${at}] =`),
      ]),
    ]
  }

  #test(field: PlannedField, opening: Opening): string {
    if (leafOf(field)) return opening.test(field, true)
    const variable = opening.variable(field)
    if (opening.itemsOf(field)) return `Array.isArray(${variable})`
    return both(`${variable} !== undefined`, this.isLoaded(field.shape, variable))
  }

  #fieldByField(opening: Opening): Lines {
    const { writer } = this
    const { object, fields } = opening
    const { index } = object
    const entry = (shape: Shape): string =>
      `${writer.use('put')}(out, key, ${this.of(shape, ENTRY_SPOT)});`
    return [
      opening.read(fields.filter(leafOf), (field) => opening.test(field)),
      this.descending(opening, [
        `const out = ${emptyObject(object, 'View', writer)};`,
        fields.map((field) => this.#field(field, opening)),
        index && when(opening.allows(index), this.eachEntry(object, entry(index.shape))),
        'return out;',
      ]),
    ]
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
