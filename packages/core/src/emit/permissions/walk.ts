import type { ChoicePlan, ObjectPlan, PlannedField, Shape } from '../../check/plan.ts'
import { LIMITS } from '../../limits.ts'
import { block, both, type Lines } from '../code.ts'
import { holdsItself, mayLeadBack } from '../cycles.ts'
import { branchOf } from './branches.ts'
import { leafOf } from './leaves.ts'
import type { Opening } from './opening.ts'
import { depthOfItems, hasNumericKeys, opaqueTest, type Slot, slotsOf } from './slots.ts'
import { typeTable } from './tables.ts'
import type { Writer } from './writer.ts'

export const PARAMETERS = 'value, caller, depth'

/** Where a value is: the expressions for it and its depth. */
export interface Spot {
  value: string
  depth: string
}

const HERE: Spot = { value: 'value', depth: 'depth' }
export const FIELD_SPOT: Spot = { value: 'field', depth: 'depth + 1' }
export const ENTRY_SPOT: Spot = { value: 'item', depth: 'depth + 1' }

/**
 * Writes the fast code of a method that reads a value. Subclasses say what becomes of an object.
 * This code keeps no path. After an error, the general routine reads the whole value again, and says where it is wrong.
 */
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
      this.#declare('union', shape, () => this.#unionBody(shape, slots)),
      spot,
    )
  }

  object(object: ObjectPlan): string {
    return this.writer.share(this.method, object, this.method + object.name, (name) =>
      block(`function ${name}(${this.parameters('object')})`, this.objectBody(object)),
    )
  }

  /** A value without its ORM's wrapper, which is `undefined` if it isn't loaded. */
  #loaded({ lazy }: Shape, value: string): string {
    return lazy ? `${this.writer.use('ifLoaded')}(${value})` : value
  }

  /** The test that a value with no wrapper is more than the key of an entity. */
  protected isLoaded({ object, lazy }: Shape, value: string): string | undefined {
    if (!object || lazy) return undefined
    return `(${value}?.constructor === Object || !${this.writer.use('isUnloaded')}(${value}))`
  }

  /** The test that a field has something to write, which it leaves in `field`. */
  protected holds({ name, shape }: PlannedField, owner = 'value'): string {
    const leadsBack = this.#leadsBack(shape, 'field')
    return both(
      `(field = ${this.#loaded(shape, this.writer.read(owner, name))}) !== undefined`,
      this.isLoaded(shape, 'field'),
      leadsBack && `!${leadsBack}`,
    )
  }

  #leadsBack(shape: Shape | undefined, value: string): string | undefined {
    if (!this.writer.tracksCycles || !shape || !mayLeadBack(shape)) return undefined
    return `${this.writer.use('leadsBack')}(${value}, caller)`
  }

  #skipItem(shape: Shape): Lines {
    const leadsBack = this.#leadsBack(shape, 'item')
    return leadsBack && `if (${leadsBack}) continue;`
  }

  /** The statements that write an object. With nothing but leaves, they can't come back to it. */
  protected descending({ object, fields }: Opening, body: Lines): Lines {
    return !object.index && fields.every(leafOf) ? body : this.#writing(true, body)
  }

  /** The statements that write `value`. While they run, a reference to it is one that leads back. */
  #writing(isTracked: boolean, body: Lines): Lines {
    const { writer } = this
    if (!isTracked || !writer.tracksCycles) return body
    const end = block('finally', `${writer.use('endWriting')}(value, caller);`)
    return [`${writer.use('startWriting')}(value, caller);`, `${block('try', body)} ${end}`]
  }

  get #misfit(): string {
    return `${this.writer.use('fail')}("FIELD_SHAPE")`
  }

  protected parameters(_job: string): string {
    return PARAMETERS
  }

  protected nullCheck(_job: string): string {
    return 'if (value == null) return value;'
  }

  #declare(job: string, thing: { name: string }, body: () => Lines): string {
    return this.writer.declare(`${this.method} ${job}`, thing, this.method + thing.name, (name) =>
      block(`function ${name}(${this.parameters(job)})`, [this.nullCheck(job), body()]),
    )
  }

  protected call(name: string, spot: Spot, ...more: (string | undefined)[]): string {
    return `${name}(${[spot.value, 'caller', spot.depth, ...more].filter(Boolean).join(', ')})`
  }

  protected free({ free }: Shape, { value, depth }: Spot): string {
    const untyped = free === 'untyped' ? ', undefined, true' : ''
    return `${this.writer.use('freeForm')}("extract", ${value}, caller, ${depth}${untyped})`
  }

  protected primitive(shape: Shape, { value }: Spot): string {
    const slow = `${this.writer.use('primitive')}(${value})`
    return `typeof ${value} === "${shape.primitives[0]?.name ?? 'string'}" ? ${value} : ${slow}`
  }

  protected opaque(value: string): string {
    return value
  }

  protected slot(shape: Shape, slot: Slot, spot: Spot): string {
    if (slot === 'primitive') return this.primitive(shape, spot)
    if (slot === 'opaque') return this.opaque(spot.value)
    if (slot !== 'object') return this.call(this.collection(shape, slot), spot)
    const object = shape.object!
    return this.call(object.kind === 'object' ? this.object(object) : this.#choice(object), spot)
  }

  protected collection(shape: Shape, slot: 'list' | 'set' | 'map'): string {
    return this.#declare(slot, shape, () => [
      `if (!(${this.#test(shape, slot)}) || depth > ${LIMITS.valueDepth}) ${this.#misfit};`,
      this.#writing(holdsItself(shape), this[slot](shape)),
    ])
  }

  protected itemSpot(shape: Shape): Spot {
    return { value: 'item', depth: depthOfItems(shape) }
  }

  #item(shape: Shape): string {
    return this.of(shape, this.itemSpot(shape))
  }

  /** Whether the result may have fewer items than the list. */
  protected shrinks({ list }: Shape): boolean {
    return this.writer.tracksCycles && list!.rest !== undefined && mayLeadBack(list!.rest)
  }

  /** A loop over a list, in which `use` can ask for the filtered item. */
  protected eachItem({ list }: Shape, use: (item: () => string) => string): Lines {
    const { elements, rest } = list!
    const item = (): string => {
      const branches = elements.map(({ shape }, position) => {
        // The other elements of a tuple must keep their positions.
        const leadsBack = this.#leadsBack(shape, 'item')
        return `i === ${position} ? (${leadsBack ? `${leadsBack} ? undefined : ` : ''}${this.#item(shape)}) : `
      })
      const others = rest ? this.#item(rest) : this.#misfit
      return branches.join('') + others
    }
    const lazy = [...elements.map(({ shape }) => shape), rest].find((shape) => shape?.lazy)
    const leadsBack = this.#leadsBack(rest, 'item')
    return block('for (let i = 0; i < value.length; i++)', [
      `const item = ${lazy ? this.#loaded(lazy, 'value[i]') : 'value[i]'};`,
      leadsBack &&
        `if (${both(elements.length > 0 && `i >= ${elements.length}`, leadsBack)}) continue;`,
      use(item),
    ])
  }

  protected list(shape: Shape): Lines {
    const shrinks = this.shrinks(shape)
    return [
      `const out = ${shrinks ? '[]' : 'new Array(value.length)'};`,
      this.eachItem(shape, (item) => (shrinks ? `out.push(${item()});` : `out[i] = ${item()};`)),
      'return out;',
    ]
  }

  protected set({ set }: Shape): Lines {
    return [
      'const out = new Set();',
      block('for (const held of value)', [
        `const item = ${this.#loaded(set!, 'held')};`,
        this.#skipItem(set!),
        `out.add(${this.#item(set!)});`,
      ]),
      `return ${this.writer.use('withJson')}(out);`,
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
          `const item = ${this.#loaded(value, 'held')};`,
          'if (item === undefined) continue;',
        ],
        this.#skipItem(value),
        `const key = ${asIs}${this.writer.use('primitive')}(at);`,
        `out.set(key, ${this.#item(value)});`,
      ]),
      `return ${this.writer.use('withJson')}(out);`,
    ]
  }

  /** A loop over the keys that an index signature matches, as `key` and `item`. */
  protected eachEntry(object: ObjectPlan, body: Lines): Lines {
    const { writer } = this
    const { shape, numeric } = object.index!
    return [
      `const data = ${writer.use('dataOf')}(value);`,
      block('for (const key of Object.keys(data))', [
        (numeric || object.reserved.length > 0) &&
          `if (!${writer.use('matchesIndex')}(${typeTable(object, writer)}, key)) continue;`,
        `const item = ${this.#loaded(shape, 'data[key]')};`,
        'if (item === undefined || typeof item === "function") continue;',
        this.#skipItem(shape),
        body,
      ]),
    ]
  }

  #choice(choice: ChoicePlan): string {
    const { writer } = this
    return this.#declare('choice', choice, () => [
      `if (value.constructor !== Object) ${writer.use('checkObject')}(${typeTable(choice.merged, writer)}, value);`,
      block(
        `switch (${branchOf(choice, writer)}(value))`,
        choice.branches.map(
          (branch, position) =>
            `case ${position}: return ${this.object(branch)}(value, caller, depth);`,
        ),
      ),
    ])
  }

  #test(shape: Shape, slot: Slot): string {
    const { writer } = this
    if (slot === 'list') return 'Array.isArray(value)'
    if (slot === 'set') return 'value instanceof Set'
    if (slot === 'object') return 'typeof value === "object"'
    if (slot !== 'map')
      return `${writer.use(slot === 'opaque' ? opaqueTest(shape) : 'isPrimitive')}(value)`
    // Beside an object type, a plain object is that.
    if (shape.object) return 'value instanceof Map'
    return `value instanceof Map || (typeof value === "object" && ${writer.use('isPlain')}(value))`
  }

  #unionBody(shape: Shape, slots: Slot[]): Lines {
    // In an opaque place, any other object whose toJSON gives a primitive counts as that primitive.
    const tried = new Set(
      slots.flatMap((slot): Slot[] => (slot === 'opaque' ? [slot, 'primitive'] : [slot])),
    )
    return [
      [...tried].map(
        (slot) => `if (${this.#test(shape, slot)}) return ${this.slot(shape, slot, HERE)};`,
      ),
      `return ${this.#misfit};`,
    ]
  }
}
