import type { ObjectPlan, PlannedField, Shape } from '../../check/plan.ts'
import { type Lines, quote, when } from '../code.ts'
import { Extract, isKept } from './extract.ts'
import { declareGrants } from './grants.ts'
import { both, ENTRY_SPOT, fieldSpot, type Spot, Walk } from './walk.ts'
import { type Slot, slotsOf, type Writer } from './writer.ts'

/** Writes JSON text directly. Where JavaScript's key order would be hard to match, it goes through `extract`. */
export class Stringify extends Walk {
  readonly method = 'stringify'
  readonly #extract: Extract

  constructor(writer: Writer) {
    super(writer)
    this.#extract = new Extract(writer)
  }

  protected override get nullCheck(): string {
    return 'if (value == null) return "null";'
  }

  protected override free(shape: Shape, spot: Spot): string {
    return this.opaque(this.#extract.of(shape, spot))
  }

  protected override opaque(value: string): string {
    return `${this.writer.use('toJson')}(${value})`
  }

  protected override primitive(_: Shape, { value, name }: Spot): string {
    return `${this.writer.use('primitiveJson')}(${value}, ${name})`
  }

  protected override slot(shape: Shape, slot: Slot, spot: Spot): string {
    if (slot !== 'set' && slot !== 'map') return super.slot(shape, slot, spot)
    return this.opaque(this.#extract.of(shape, spot))
  }

  protected override list(shape: Shape): Lines {
    return [
      'let json = "[";',
      this.eachItem(shape, (item) => `json += (i > 0 ? "," : "") + ((${item}) ?? "null");`),
      'return json + "]";',
    ]
  }

  protected objectBody(object: ObjectPlan): Lines {
    const { writer } = this
    const { index } = object
    const fields = object.fields.filter(({ wire }) => wire !== undefined)
    // Keys that look like array indexes come first in an object, whenever they were added.
    if ((index && fields.length > 0) || fields.some(({ wire }) => /^\d+$/.test(wire!))) {
      return `return ${this.opaque(`${this.#extract.object(object)}(value, caller, depth)`)};`
    }
    const entry = index && [
      `const text = ${this.of(index.shape, ENTRY_SPOT)};`,
      'if (text !== undefined) json += (json ? "," : "{") + JSON.stringify(key) + ":" + text;',
    ]
    return [
      declareGrants(object, 'value', writer),
      'let json = "";',
      fields.length > 0 && 'let field;',
      fields.map((field) => this.#field(field, object)),
      index && when(writer.allows(object, index.rule), this.eachEntry(object, entry)),
      'return json ? json + "}" : "{}";',
    ]
  }

  #field(field: PlannedField, object: ObjectPlan): Lines {
    const { writer } = this
    const { shape } = field
    const spot = fieldSpot(field.name)
    const present = both(
      writer.allows(object, field.rule),
      `(field = ${writer.read('value', field.name)}) !== undefined`,
    )
    const label = `${JSON.stringify(field.wire)}:`
    const append = (text: string): string =>
      `json += (json ? ${quote(`,${label}`)} : ${quote(`{${label}`)}) + ${text};`
    // A function in free-form data has no JSON text, and neither has a toJSON that gives undefined.
    const appendIfAny = (text: string): string =>
      when(`(field = ${text}) !== undefined`, append('field'))
    if (field.omitEmpty) {
      return when(present, [
        `field = ${this.#extract.of(shape, spot)};`,
        when(isKept(field, writer), appendIfAny(this.opaque('field'))),
      ])
    }
    const mayVanish = shape.free || slotsOf(shape).includes('opaque')
    return when(present, (mayVanish ? appendIfAny : append)(this.of(shape, spot)))
  }
}
