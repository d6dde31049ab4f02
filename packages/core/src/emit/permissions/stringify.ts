import type { ObjectPlan, PlannedField, Shape } from '../../check/plan.ts'
import { block, both, type Lines, when } from '../code.ts'
import { Extract } from './extract.ts'
import { JsonText, type Value } from './json-text.ts'
import { leafOf } from './leaves.ts'
import { Opening } from './opening.ts'
import { onlySlotOf, type Slot, slotsOf } from './slots.ts'
import { typeTable } from './tables.ts'
import { ENTRY_SPOT, PARAMETERS, type Spot, Walk } from './walk.ts'
import { isKept, toWire } from './wire.ts'
import type { Writer } from './writer.ts'

/** Writes JSON text directly. Where JavaScript's key order would be hard to match, it goes through `extract`. */
export class Stringify extends Walk {
  readonly method = 'stringify'
  readonly #extract: Extract

  constructor(writer: Writer) {
    super(writer)
    this.#extract = new Extract(writer)
  }

  /** An expression for the text `json` and then a value. `follows` is for an item of a list, and tests whether a comma comes between. */
  onto(json: string, shape: Shape, spot: Spot, follows?: string): string {
    const slot = onlySlotOf(shape)
    if (slot === 'object' && shape.object?.kind === 'object')
      return this.call(this.object(shape.object), spot, json, follows)
    const before = follows ? `${json} + (${follows} ? "," : "")` : json
    if (slot === 'list') return this.call(this.collection(shape, slot), spot, before)
    const text = this.of(shape, spot)
    const any = `${before} + ${follows ? `(${text} ?? "null")` : text}`
    if (!follows || slot !== 'primitive' || shape.primitives[0]!.name !== 'string') return any
    const bare = `${json} + (${follows} ? ',"' : '"') + ${this.writer.use('escaped')}(${spot.value}) + '"'`
    return `typeof ${spot.value} === "string" ? ${bare} : ${any}`
  }

  /** Objects and lists add to the text so far, which saves joins. */
  protected override parameters(job: string): string {
    if (job === 'object') return `${PARAMETERS}, json = "", follows = false`
    return job === 'list' ? `${PARAMETERS}, json = ""` : PARAMETERS
  }

  protected override nullCheck(job: string): string {
    return `if (value == null) return ${job === 'list' ? 'json + ' : ''}"null";`
  }

  protected override free(shape: Shape, spot: Spot): string {
    return this.opaque(shape.free === 'unchecked' ? spot.value : this.#extract.of(shape, spot))
  }

  protected override opaque(value: string): string {
    return `${this.writer.use('toJson')}(${value})`
  }

  protected override primitive(_: Shape, { value }: Spot): string {
    return `${this.writer.use('primitiveJson')}(${value})`
  }

  protected override slot(shape: Shape, slot: Slot, spot: Spot): string {
    if (slot !== 'set' && slot !== 'map') return super.slot(shape, slot, spot)
    return this.opaque(this.#extract.of(shape, spot))
  }

  protected override list(shape: Shape): Lines {
    const { elements, rest } = shape.list!
    const shrinks = this.shrinks(shape)
    const follows = shrinks ? 'count++ > 0' : 'i > 0'
    const append = (item: () => string): string =>
      elements.length === 0 && rest
        ? `json = ${this.onto('json', rest, this.itemSpot(rest), follows)};`
        : `json += (${follows} ? "," : "") + ((${item()}) ?? "null");`
    return [
      shrinks && 'let count = 0;',
      'json += "[";',
      this.eachItem(shape, append),
      'return json + "]";',
    ]
  }

  protected objectBody(object: ObjectPlan): Lines {
    const { writer } = this
    const opening = new Opening(object, writer)
    if (!keepsOrder(opening)) {
      const text = this.opaque(`${this.#extract.object(object)}(${PARAMETERS})`)
      return `return json + (follows ? "," : "") + (value == null ? "null" : ${text});`
    }
    const text = new JsonText()
    const body = object.index
      ? this.descending(opening, this.#entries(opening))
      : [this.#fields(opening, text), this.descending(opening, text.finish())]
    // A nested object may turn out to be unusual after some text has been added.
    const start = text.mayGiveUp ? 'start' : 'json'
    return [
      text.mayGiveUp && 'const start = json;',
      opening.around(body),
      `return ${writer.use('stringifyByTable')}(${typeTable(object, writer)}, ${PARAMETERS}, ${start}, follows);`,
    ]
  }

  #entries(opening: Opening): Lines {
    const index = opening.object.index!
    const entry = [
      `const text = ${this.of(index.shape, ENTRY_SPOT)};`,
      'if (text === undefined) continue;',
      'json = json + gap + JSON.stringify(key) + ":" + text;',
      'gap = ",";',
    ]
    return [
      'let gap = follows ? ",{" : "{";',
      when(opening.allows(index), this.eachEntry(opening.object, entry)),
      'return json + (gap === "," ? "}" : gap + "}");',
    ]
  }

  #test(field: PlannedField, opening: Opening): string {
    const [leaf, variable] = [leafOf(field), opening.variable(field)]
    if (!leaf)
      return field.shape.list ? `Array.isArray(${variable})` : this.isLoaded(field.shape, variable)!
    if (!field.shape.nullable && (leaf === 'string' || leaf === 'boolean'))
      return `typeof ${variable} === "${leaf}"`
    return leaf === 'date' ? `${this.writer.use('isPlainTime')}(${variable})` : opening.test(field)
  }

  #leaf(field: PlannedField, variable: string): Value {
    const leaf = leafOf(field)!
    if (leaf === 'boolean') return { code: variable }
    const isBare = leaf === 'string' && !field.shape.nullable
    const pieces = { string: 'primitiveJson', number: 'numberJson', date: 'timeJson' } as const
    return { code: `${this.writer.use(isBare ? 'escaped' : pieces[leaf])}(${variable})`, isBare }
  }

  /** Adds an object's fields to the text, and gives the statements that must have read them by then. */
  #fields(opening: Opening, text: JsonText): Lines {
    const nested = (field: PlannedField): Opening | undefined => opening.nested(field, keepsOrder)
    const early = opening.fields.filter(
      (field) => leafOf(field) ?? nested(field) ?? opening.itemsOf(field),
    )
    for (const field of opening.fields) {
      if (leafOf(field)) this.#addLeaf(field, opening, text)
      else if (early.includes(field)) this.#addNested(field, opening, nested(field), text)
      else this.#other(field, opening, text)
    }
    return opening.read(early, (field) => this.#test(field, opening))
  }

  #addLeaf(field: PlannedField, opening: Opening, text: JsonText): void {
    const [wire, variable] = [field.wire!, opening.variable(field)]
    const { code, isBare } = this.#leaf(field, variable)
    if (!opening.isCertain(field))
      text.maybe(wire, `${variable} !== undefined`, (json) => `${json} + ${code}`, isBare)
    else if (leafOf(field) === 'boolean' && !field.shape.nullable) text.flag(wire, variable)
    else text.field(wire, { code, isBare })
  }

  /** Written in place, the brackets of an object or a list join the text around them. */
  #addNested(
    field: PlannedField,
    outer: Opening,
    inner: Opening | undefined,
    text: JsonText,
  ): void {
    const [wire, list, items] = [field.wire!, outer.variable(field), outer.itemsOf(field)]
    if (inner) {
      const members = {
        gap: outer.fresh('gap'),
        write: (into: JsonText): Lines => [inner.enter(), this.#fields(inner, into)],
      }
      if (items) text.objects(wire, { list, at: outer.fresh('at'), item: inner.value }, members)
      else text.object(wire, members)
      return
    }
    const spot = { value: 'item', depth: outer.depth(onlySlotOf(items!) === 'object' ? 1 : 2) }
    const loop = block(`for (let i = 0; i < ${list}.length; i++)`, [
      `const item = ${list}[i];`,
      `json = ${this.onto('json', items!, spot, 'i > 0')};`,
    ])
    text.list(wire, loop)
  }

  #other(field: PlannedField, opening: Opening, text: JsonText): void {
    const { writer } = this
    const { shape } = field
    const spot = { value: 'field', depth: opening.depth() }
    const present = both(opening.allows(field), this.holds(field, opening.value))
    const kept = isKept(field, writer)
    if (!kept && !field.quoted && !mayVanish(shape))
      return text.maybe(field.wire!, present, (json) => this.onto(json, shape, spot))
    const written =
      kept || field.quoted
        ? `((field = ${this.#extract.of(shape, spot)}), ${both(kept, `(field = ${this.opaque(toWire(field, 'field', writer))}) !== undefined`)})`
        : `(field = ${this.of(shape, spot)}) !== undefined`
    text.maybe(field.wire!, both(present, written), (json) => `${json} + field`)
  }
}

/** A function in free-form data has no JSON text, and neither has a toJSON that gives undefined. */
function mayVanish(shape: Shape): boolean {
  return shape.free !== undefined || slotsOf(shape).includes('opaque')
}

/** Keys that look like array indexes come first in an object, whenever they were added. */
function keepsOrder({ object, fields }: Opening): boolean {
  return !(object.index && fields.length > 0) && !fields.some(({ wire }) => /^\d+$/.test(wire!))
}
