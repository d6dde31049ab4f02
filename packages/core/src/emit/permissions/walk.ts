import type { ChoicePlan, ObjectPlan, Shape } from '../../check/plan.ts'
import { block, type Lines, quote } from '../code.ts'
import { branchOf } from './branches.ts'
import { depthOfItems, opaqueTest, type Slot, slotsOf, type Writer } from './writer.ts'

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
        this.writer.located([
          this.writer.objectCheck,
          this.writer.depthCheck,
          this.objectBody(object),
        ]),
      ]
    })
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
    const test = {
      list: '!Array.isArray(value)',
      set: '!(value instanceof Set)',
      map: '!(value instanceof Map)',
    }[slot]
    const name = this.declare(slot, shape, shape.name, () => [
      this.nullCheck,
      this.writer.located([
        `if (${test}) ${this.writer.wrongShape}`,
        this.writer.depthCheck,
        this[slot](shape),
      ]),
    ])
    return this.call(name, spot)
  }

  protected item(shape: Shape, name: string): string {
    return this.of(shape, { value: 'item', depth: depthOfItems(shape), name })
  }

  /** A loop over a list, in which `use` is given the filtered item. */
  protected eachItem({ list }: Shape, use: (item: string) => string): Lines {
    const { elements, rest } = list!
    const branches = elements.map(
      ({ shape }, position) => `i === ${position} ? (${this.item(shape, 'i')}) : `,
    )
    const others = rest ? this.item(rest, 'i') : `${this.writer.use('fail')}("FIELD_SHAPE", i)`
    return block('for (let i = 0; i < value.length; i++)', [
      'const item = value[i];',
      use(branches.join('') + others),
    ])
  }

  protected list(shape: Shape): Lines {
    return [
      'const out = new Array(value.length);',
      this.eachItem(shape, (item) => `out[i] = ${item};`),
      'return out;',
    ]
  }

  protected set({ set }: Shape): Lines {
    return `return new Set(Array.from(value, (item, i) => ${this.item(set!, 'i')}));`
  }

  protected map({ map }: Shape): Lines {
    const key = map!.key.opaques.length > 0 ? `${this.writer.use('isValue')}(at) ? at : ` : ''
    return [
      'const out = new Map();',
      block('for (const [at, item] of value)', [
        `const key = ${key}${this.writer.use('primitive')}(at);`,
        `out.set(key, ${this.item(map!.value, 'key')});`,
      ]),
      'return out;',
    ]
  }

  /** A loop over the keys that an index signature matches, as `key` and `item`. */
  protected eachEntry({ index, reserved }: ObjectPlan, body: Lines): Lines {
    return [
      `const data = ${this.writer.use('dataOf')}(value);`,
      block('for (const key of Object.keys(data))', [
        skipUnmatched(reserved, index!.numeric, this.writer),
        'const item = data[key];',
        'if (item === undefined || typeof item === "function") continue;',
        body,
      ]),
    ]
  }

  #choice(choice: ChoicePlan): string {
    return this.declare('choice', choice, choice.name, () => [
      this.nullCheck,
      this.writer.located([
        this.writer.objectCheck,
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
      map: () => 'value instanceof Map',
      opaque: () => opaqueTest(shape, this.writer),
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
      `return ${this.writer.use('fail')}("FIELD_SHAPE", name);`,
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
