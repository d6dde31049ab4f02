import type { ChoicePlan, ObjectPlan, PlannedField, Shape } from '../../check/plan.ts'
import { block, type Lines, quote } from '../code.ts'
import { holdsItself, mayLeadBack } from '../cycles.ts'
import { branchOf } from './branches.ts'
import { expectedOf } from './expected.ts'
import {
  depthOfItems,
  hasNumericKeys,
  mapTest,
  opaqueTest,
  type Slot,
  slotsOf,
  type Writer,
} from './writer.ts'

export const PARAMETERS = 'value, caller, depth, name'

/** Where a value is: the expressions for it, its depth, and its name in an error's path. */
export interface Spot {
  value: string
  depth: string
  name: string
}

const HERE: Spot = { value: 'value', depth: 'depth', name: 'name' }

/** Writes the code of a method that reads a value. Subclasses say what becomes of an object. */
export abstract class Walk {
  /** The method's name, which starts the names of its functions. */
  abstract readonly method: string
  protected readonly writer: Writer

  constructor(writer: Writer) {
    this.writer = writer
  }

  protected abstract objectBody(object: ObjectPlan): Lines

  /** An expression for the filtered value. */
  of(shape: Shape, spot: Spot): string {
    if (shape.free) return this.free(shape, spot)
    const slots = slotsOf(shape)
    if (slots.length === 1 && slots[0] !== 'opaque') return this.slot(shape, slots[0]!, spot)
    return this.call(
      this.declare('union', shape, shape.name, () => this.#unionBody(shape, slots)),
      spot,
    )
  }

  object(object: ObjectPlan): string {
    return this.declare('object', object, object.name, (name) => {
      const rules = `value[${this.writer.use('RULES')}]`
      const identity = this.writer.options.identify(object)
      const isOwn = this.writer.options.forClass && object.isRoot
      return [
        this.nullCheck,
        `if (${rules}${isOwn ? ` && ${rules} !== rules` : ''}) return ${rules}.filter(${quote(this.method)}, ${PARAMETERS}, ${name}${identity ? `, ${quote(identity)}` : ''});`,
        this.#writing(true, [
          this.writer.objectCheck(object, 'read'),
          this.writer.depthCheck,
          this.objectBody(object),
        ]),
      ]
    })
  }

  /** A map or a set as this method hands it out. */
  collection(made: string): string {
    return made
  }

  /** A value without its ORM's wrapper, which is `undefined` if it isn't loaded. */
  loaded({ lazy }: Shape, value: string): string {
    return lazy ? `${this.writer.use('ifLoaded')}(${value})` : value
  }

  /** The test that a field has something to write, which it leaves in `field`. */
  protected holds({ name, shape }: PlannedField): string {
    const leadsBack = this.#leadsBack(shape, 'field')
    return both(
      `(field = ${this.loaded(shape, this.writer.read('value', name))}) !== undefined`,
      shape.object &&
        !shape.lazy &&
        `(field?.constructor === Object || !${this.writer.use('isUnloaded')}(field))`,
      leadsBack && `!${leadsBack}`,
    )
  }

  protected get skipsCycles(): boolean {
    return this.writer.tracksCycles
  }

  #leadsBack(shape: Shape | undefined, value: string): string | undefined {
    if (!this.skipsCycles || !shape || !mayLeadBack(shape)) return undefined
    return `${this.writer.use('leadsBack')}(${value}, caller)`
  }

  #skipItem(shape: Shape): Lines {
    const leadsBack = this.#leadsBack(shape, 'item')
    return leadsBack && `if (${leadsBack}) continue;`
  }

  /** The statements that write `value`. While they run, a reference to it is one that leads back. */
  #writing(isTracked: boolean, body: Lines): string {
    const { writer } = this
    if (!isTracked || !this.skipsCycles) return writer.located(body)
    return writer.located(
      [`${writer.use('startWriting')}(value, caller);`, body],
      `${writer.use('endWriting')}(value, caller);`,
    )
  }

  protected get nullCheck(): string {
    return 'if (value == null) return value;'
  }

  protected declare(
    job: string,
    thing: object,
    noun: string,
    body: (name: string) => Lines,
  ): string {
    return this.writer.declare(`${this.method} ${job}`, thing, this.method + noun, (name) =>
      block(`function ${name}(${PARAMETERS})`, body(name)),
    )
  }

  protected call(name: string, { value, depth, name: at }: Spot): string {
    return `${name}(${value}, caller, ${depth}, ${at})`
  }

  protected free({ free }: Shape, { value, depth, name }: Spot): string {
    if (free === 'unchecked') return value
    const untyped = free === 'untyped' ? ', true' : ''
    return `${this.writer.use('freeForm')}(${quote(this.method)}, ${value}, caller, ${depth}, ${name}${untyped})`
  }

  protected primitive(shape: Shape, { value, name }: Spot): string {
    const slow = `${this.writer.use('primitive')}(${value}, ${name})`
    return `typeof ${value} === "${shape.primitives[0]?.name ?? 'string'}" ? ${value} : ${slow}`
  }

  protected isOpaque(shape: Shape): string {
    return opaqueTest(shape, this.writer)
  }

  protected opaque(value: string): string {
    return value
  }

  protected slot(shape: Shape, slot: Slot, spot: Spot): string {
    if (slot === 'primitive') return this.primitive(shape, spot)
    if (slot === 'opaque') return this.opaque(spot.value)
    if (slot === 'object') {
      const object = shape.object!
      return this.call(object.kind === 'object' ? this.object(object) : this.#choice(object), spot)
    }
    const test = (): string =>
      slot === 'list'
        ? '!Array.isArray(value)'
        : `!(${slot === 'set' ? 'value instanceof Set' : mapTest(shape, this.writer)})`
    const name = this.declare(slot, shape, shape.name, () => [
      this.nullCheck,
      this.#writing(holdsItself(shape), [
        `if (${test()}) ${this.writer.wrongShape(`expected a ${slot}`)};`,
        this.writer.depthCheck,
        this[slot](shape),
      ]),
    ])
    return this.call(name, spot)
  }

  protected item(shape: Shape, name: string): string {
    return this.of(shape, { value: 'item', depth: depthOfItems(shape), name })
  }

  /** Whether the result may have fewer items than the list. */
  protected shrinks({ list }: Shape): boolean {
    return this.skipsCycles && list!.rest !== undefined && mayLeadBack(list!.rest)
  }

  /** A loop over a list, in which `use` is given the filtered item. */
  protected eachItem({ list }: Shape, use: (item: string) => string): Lines {
    const { elements, rest } = list!
    const branches = elements.map(({ shape }, position) => {
      // The other elements of a tuple must keep their positions.
      const leadsBack = this.#leadsBack(shape, 'item')
      return `i === ${position} ? (${leadsBack ? `${leadsBack} ? undefined : ` : ''}${this.item(shape, 'i')}) : `
    })
    const others = rest
      ? this.item(rest, 'i')
      : this.writer.wrongShape('expected no more items', 'i')
    const lazy = [...elements.map(({ shape }) => shape), rest].find((shape) => shape?.lazy)
    const leadsBack = this.#leadsBack(rest, 'item')
    return block('for (let i = 0; i < value.length; i++)', [
      `const item = ${lazy ? this.loaded(lazy, 'value[i]') : 'value[i]'};`,
      leadsBack &&
        `if (${both(elements.length > 0 && `i >= ${elements.length}`, leadsBack)}) continue;`,
      use(branches.join('') + others),
    ])
  }

  protected list(shape: Shape): Lines {
    const shrinks = this.shrinks(shape)
    return [
      `const out = ${shrinks ? '[]' : 'new Array(value.length)'};`,
      this.eachItem(shape, (item) => (shrinks ? `out.push(${item});` : `out[i] = ${item};`)),
      'return out;',
    ]
  }

  protected set({ set }: Shape): Lines {
    return [
      'const out = new Set();',
      block('for (const [i, held] of [...value].entries())', [
        `const item = ${this.loaded(set!, 'held')};`,
        this.#skipItem(set!),
        `out.add(${this.item(set!, 'i')});`,
      ]),
      `return ${this.collection('out')};`,
    ]
  }

  protected map(shape: Shape): Lines {
    const { key, value } = shape.map!
    const asIs = key.opaques.length > 0 ? `${this.writer.use('isValue')}(at) ? at : ` : ''
    const entries = `${this.writer.use('entriesOfMap')}(value${hasNumericKeys(shape) ? ', true' : ''})`
    return [
      'const out = new Map();',
      block(`for (const [at, ${value.lazy ? 'held' : 'item'}] of ${entries})`, [
        value.lazy && [
          `const item = ${this.loaded(value, 'held')};`,
          'if (item === undefined) continue;',
        ],
        this.#skipItem(value),
        `const key = ${asIs}${this.writer.use('primitive')}(at);`,
        `out.set(key, ${this.item(value, 'key')});`,
      ]),
      `return ${this.collection('out')};`,
    ]
  }

  /** A loop over the keys that an index signature matches, as `key` and `item`. */
  protected eachEntry({ index, reserved }: ObjectPlan, body: Lines): Lines {
    return [
      `const data = ${this.writer.use('dataOf')}(value);`,
      block('for (const key of Object.keys(data))', [
        skipUnmatched(reserved, index!.numeric, this.writer),
        `const item = ${this.loaded(index!.shape, 'data[key]')};`,
        'if (item === undefined || typeof item === "function") continue;',
        this.#skipItem(index!.shape),
        body,
      ]),
    ]
  }

  #choice(choice: ChoicePlan): string {
    return this.declare('choice', choice, choice.name, () => [
      this.nullCheck,
      this.writer.located([
        this.writer.objectCheck(choice.merged, 'read'),
        block(
          `switch (${branchOf(choice, this.writer)}(value))`,
          choice.branches.map(
            (branch, position) =>
              `case ${position}: return ${this.object(branch)}(value, caller, depth);`,
          ),
        ),
      ]),
    ])
  }

  #unionBody(shape: Shape, slots: Slot[]): Lines {
    const tests: Record<Slot, () => string> = {
      list: () => 'Array.isArray(value)',
      set: () => 'value instanceof Set',
      map: () => mapTest(shape, this.writer),
      opaque: () => this.isOpaque(shape),
      primitive: () => `${this.writer.use('isPrimitive')}(value)`,
      object: () => 'typeof value === "object"',
    }
    // In an opaque place, any other object whose toJSON gives a primitive counts as that primitive.
    const tried = [
      ...new Set(
        slots.flatMap((slot): Slot[] => (slot === 'opaque' ? [slot, 'primitive'] : [slot])),
      ),
    ]
    return [
      this.nullCheck,
      tried.map((slot) => `if (${tests[slot]()}) return ${this.slot(shape, slot, HERE)};`),
      `return ${this.writer.wrongShape(expectedOf(shape), 'name')};`,
    ]
  }
}

/** Skips a `key` that belongs to a declared member, or isn't of the index signature's kind. */
export function skipUnmatched(reserved: string[], numeric: boolean, writer: Writer): Lines {
  const declared = (): string =>
    writer.declare(
      'reserved',
      reserved,
      'DECLARED',
      (name) => `const ${name} = new Set([${reserved.map(quote).join(', ')}]);`,
    )
  return [
    reserved.length > 0 && `if (${declared()}.has(key)) continue;`,
    numeric && 'if (String(+key) !== key) continue;',
  ]
}

/** Where a field's value is, inside its object's function. */
export function fieldSpot(name: string): Spot {
  return { value: 'field', depth: 'depth + 1', name: quote(name) }
}

export const ENTRY_SPOT: Spot = { value: 'item', depth: 'depth + 1', name: 'key' }

export function both(...conditions: (string | false | undefined)[]): string {
  return conditions.filter(Boolean).join(' && ')
}
