import type { ObjectPlan, PlannedField, Shape } from '../../check/plan.ts'
import { pascalCase } from '../../names.ts'
import { block, type Lines, quote, when } from '../code.ts'
import { Extract } from './extract.ts'
import { declareGrants } from './grants.ts'
import { both, ENTRY_SPOT, fieldSpot, type Spot, Walk } from './walk.ts'
import { isKept, toWire } from './wire.ts'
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
    return this.opaque(shape.free === 'unchecked' ? spot.value : this.#extract.of(shape, spot))
  }

  protected override opaque(value: string): string {
    return `${this.writer.use('toJson')}(${value})`
  }

  protected override primitive(shape: Shape, { value, name }: Spot): string {
    const text = `${this.writer.use('primitiveJson')}(${value}, ${name})`
    return shape.primitives[0]?.name === 'number'
      ? `(Number.isFinite(${value}) ? "" + ${value} : ${text})`
      : text
  }

  protected override slot(shape: Shape, slot: Slot, spot: Spot): string {
    if (slot !== 'set' && slot !== 'map') return super.slot(shape, slot, spot)
    return this.opaque(this.#extract.of(shape, spot))
  }

  protected override list(shape: Shape): Lines {
    const follows = this.shrinks(shape) ? 'json.length > 1' : 'i > 0'
    return [
      'let json = "[";',
      this.eachItem(shape, (item) => `json += (${follows} ? "," : "") + ((${item}) ?? "null");`),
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
      fields.length > 0 && ['let last = 0;', 'let field;'],
      fields.map((field) => this.#field(field, object)),
      index && when(writer.allows(object, index), this.eachEntry(object, entry)),
      fields.length > 0
        ? `return json + ${writer.use('ENDINGS')}[last];`
        : 'return json ? json + "}" : "{}";',
    ]
  }

  #field(field: PlannedField, object: ObjectPlan): Lines {
    const { writer } = this
    const { shape } = field
    const spot = fieldSpot(field.name)
    const present = both(writer.allows(object, field), this.holds(field))
    const labels = writer.declare(
      `labels ${field.wire}`,
      writer.plan,
      `keyOf${pascalCase(field.wire!)}`,
      (name) => `const ${name} = ${writer.use('labelsOf')}(${quote(field.wire!)});`,
    )
    const append = (text: string): Lines => [
      `json = json + ${labels}[last] + ${text};`,
      'last = 1;',
    ]
    // A function in free-form data has no JSON text, and neither has a toJSON that gives undefined.
    const appendIfAny = (text: string): string =>
      when(`(field = ${text}) !== undefined`, append('field'))
    const kept = isKept(field, writer)
    if (kept || field.quoted) {
      return when(present, [
        `field = ${this.#extract.of(shape, spot)};`,
        when(kept, appendIfAny(this.opaque(toWire(field, 'field', writer)))),
      ])
    }
    if (slotsOf(shape).join() === 'primitive' && shape.primitives[0]!.name === 'string') {
      const bare = [`json = json + ${labels}[last + 3] + field;`, 'last = 2;']
      return when(
        present,
        `${block(`if (${writer.use('isBare')}(field))`, bare)} ${block('else', append(this.of(shape, spot)))}`,
      )
    }
    const mayVanish = shape.free || slotsOf(shape).includes('opaque')
    return when(present, (mayVanish ? appendIfAny : append)(this.of(shape, spot)))
  }
}
