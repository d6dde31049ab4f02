import { type ChoicePlan, isRequired, type ObjectPlan, type Shape } from '../../check/plan.ts'
import { block, type Lines } from '../code.ts'
import { gateAcross } from './accept-across.ts'
import { acceptFields } from './accept-fields.ts'
import { branchOf, branchOfBody } from './branches.ts'
import { expectedOf, expectedOneOf, primitiveTest } from './expected.ts'
import { both, type Spot } from './walk.ts'
import {
  depthOfItems,
  hasNumericKeys,
  mapTest,
  instanceTest,
  type Slot,
  slotsOf,
  type Writer,
} from './writer.ts'

const PARAMETERS = 'value, caller, depth, name, trail, current'

/** Writes the code that takes untrusted input in. `current` is the stored value at the same spot. */
export class Accept {
  readonly #writer: Writer

  constructor(writer: Writer) {
    this.#writer = writer
  }

  of(shape: Shape, spot: Spot, current = 'undefined'): string {
    if (shape.free === 'unchecked') return spot.value
    if (shape.free)
      return `${this.#writer.use('acceptFreeForm')}(${spot.value}, ${spot.depth}, ${spot.name})`
    if (!this.#writer.plan.strict) return this.#present(shape, spot, current)
    const empties = [
      shape.nullable && `${spot.value} === null`,
      shape.undefinable && `${spot.value} === undefined`,
    ].filter(Boolean)
    const present = this.#present(shape, spot, current)
    return empties.length > 0 ? `${empties.join(' || ')} ? ${spot.value} : ${present}` : present
  }

  #present(shape: Shape, spot: Spot, current: string): string {
    const slots = slotsOf(shape)
    if (slots.length === 1 && slots[0] !== 'opaque')
      return this.#slot(shape, slots[0]!, spot, current)
    return call(
      this.#declare('union', shape, () => this.#union(shape, slots), expectedOf(shape)),
      spot,
      current,
    )
  }

  #declare(
    job: string,
    thing: { name: string },
    body: () => Lines,
    expected: string,
    extra = '',
  ): string {
    // Under `strict`, a null that is declared doesn't get this far.
    const onNull = this.#writer.plan.strict ? this.#writer.wrongShape(expected, 'name') : 'value'
    return this.#writer.declare(`accept ${job}`, thing, `accept${thing.name}`, (name) =>
      block(`function ${name}(${PARAMETERS}${extra})`, [
        `if (value == null) return ${onNull};`,
        body(),
      ]),
    )
  }

  #located(body: Lines): Lines {
    return [
      `trail = ${this.#writer.use('follow')}(trail, name);`,
      this.#writer.located([this.#writer.depthCheck, body]),
    ]
  }

  #slot(shape: Shape, slot: Slot, spot: Spot, current: string): string {
    const { value, name } = spot
    if (slot === 'opaque') return value
    if (slot === 'primitive') {
      if (this.#writer.plan.strict) return this.#exactPrimitive(shape, spot)
      return `typeof ${value} === "${shape.primitives[0]!.name}" ? ${value} : ${this.#writer.use('strictPrimitive')}(${value}, ${name})`
    }
    if (slot === 'object') {
      const object = shape.object!
      return call(
        object.kind === 'object' ? this.#object(object) : this.#choice(object),
        spot,
        current,
      )
    }
    const body = (): Lines =>
      slot === 'list'
        ? this.#list(shape)
        : slot === 'set'
          ? this.#set(shape.set!)
          : this.#map(shape)
    return call(
      this.#declare(
        slot,
        shape,
        () => this.#located(body()),
        `expected a ${slot === 'map' ? slot : 'list'}`,
      ),
      spot,
      current,
    )
  }

  #exactPrimitive(shape: Shape, { value, name }: Spot): string {
    const { primitives } = shape
    // JSON has no bigint, and writes one as its digits.
    const digits = primitives.some((one) => one.name === 'bigint' && one.literal === undefined)
      ? `Number.isSafeInteger(${value}) ? BigInt(${value}) : `
      : ''
    return `${primitiveTest(primitives, value)} ? ${value} : ${digits}${this.#writer.wrongShape(expectedOf(shape), name)}`
  }

  #union(shape: Shape, slots: Slot[]): Lines {
    const writer = this.#writer
    const onlyDates = shape.opaques.every(({ check }) => check === 'date')
    const tests: Record<Slot, () => string> = {
      list: () => 'Array.isArray(value)',
      set: () => 'Array.isArray(value) || value instanceof Set',
      map: () => mapTest(shape, writer),
      opaque: () => {
        const { strict } = writer.plan
        if (onlyDates)
          return both('value instanceof Date', strict && '!Number.isNaN(value.getTime())')
        // We can't make an instance, so its text or number is left for the ORM to convert.
        const sent =
          'typeof value === "string" || Number.isFinite(value) || typeof value === "object" && '
        return strict ? `${sent}(${instanceTest(shape, writer)})` : instanceTest(shape, writer)
      },
      primitive: () => `${writer.use('isScalar')}(value)`,
      object: () => 'typeof value === "object"',
    }
    const here = { value: 'value', depth: 'depth', name: 'name' }
    return [
      shape.opaques.some(({ check }) => check === 'date') && [
        `const date = ${writer.use('dateOf')}(value);`,
        'if (date) return date;',
      ],
      slots.map(
        (slot) => `if (${tests[slot]()}) return ${this.#slot(shape, slot, here, 'current')};`,
      ),
      `return ${writer.wrongShape(expectedOf(shape), 'name')};`,
    ]
  }

  /** An item of a list has no stored counterpart: the body chooses the positions. */
  #item(shape: Shape, name: string, current?: string): string {
    return this.of(shape, { value: 'item', depth: depthOfItems(shape), name }, current)
  }

  #list({ list }: Shape): Lines {
    const writer = this.#writer
    const branches = list!.elements.map(
      ({ shape, optional }, position) =>
        `i === ${position} ? (${writer.plan.strict && optional ? 'item === undefined ? item : ' : ''}${this.#item(shape, 'i')}) : `,
    )
    const others = list!.rest
      ? this.#item(list!.rest, 'i')
      : writer.wrongShape('expected no more items', 'i')
    const least = list!.elements.findLastIndex(({ optional }) => !optional) + 1
    return [
      `if (!Array.isArray(value)) ${writer.wrongShape('expected a list')};`,
      writer.plan.strict &&
        least > 0 &&
        `if (value.length < ${least}) ${writer.wrongShape('expected a further item', 'value.length')};`,
      'const out = new Array(value.length);',
      block('for (let i = 0; i < value.length; i++)', [
        'const item = value[i];',
        `out[i] = ${branches.join('')}${others};`,
      ]),
      'return out;',
    ]
  }

  #set(item: Shape): Lines {
    return [
      `if (!Array.isArray(value) && !(value instanceof Set)) ${this.#writer.wrongShape('expected a list')};`,
      `return new Set(Array.from(value, (item, i) => ${this.#item(item, 'i')}));`,
    ]
  }

  #map(shape: Shape): Lines {
    const writer = this.#writer
    const { map } = shape
    const numeric = hasNumericKeys(shape)
    const keys = map!.key.primitives
    const stored = writer.stored(map!.value, `${writer.use('storedEntry')}(current, key)`)
    return [
      `if (!(${mapTest(shape, writer)})) ${writer.wrongShape('expected a map')};`,
      'const out = new Map();',
      block('for (const [at, item] of value instanceof Map ? value : Object.entries(value))', [
        'if (at === "__proto__") continue;',
        numeric && 'if (String(+at) !== String(at)) continue;',
        `const key = ${numeric ? '+at' : `${writer.use('strictPrimitive')}(at)`};`,
        writer.plan.strict &&
          keys.length > 0 &&
          keys.every((one) => one.literal !== undefined) &&
          `if (!(${primitiveTest(keys, 'key')})) ${writer.wrongShape(`${expectedOneOf(keys.map((one) => JSON.stringify(one.literal)))} as a key`, 'key')};`,
        `out.set(key, ${this.#item(map!.value, 'key', stored)});`,
      ]),
      'return out;',
    ]
  }

  #object(object: ObjectPlan): string {
    return this.#declare(
      'object',
      object,
      () =>
        this.#located(
          acceptFields(this, this.#writer, object, (field) => ({
            allowed: this.#writer.allows(object, field),
            required: isRequired(field) ? '' : undefined,
          })),
        ),
      'expected an object',
    )
  }

  #choice(choice: ChoicePlan): string {
    const writer = this.#writer
    return this.#declare(
      'choice',
      choice,
      () => {
        const rest = 'value, caller, depth, undefined, trail, current'
        return this.#located([
          writer.objectCheck(choice.merged, 'body'),
          'const creating = caller.action === "create";',
          `let branch = ${branchOfBody(choice, writer)}(value, !creating);`,
          `const stored = creating ? branch : current == null || ${writer.use('isUnloaded')}(current) ? -1 : ${branchOf(choice, writer)}(current);`,
          // The body must not choose which branch's @derive the stored value is asked by.
          choice.branches.some(({ derives }) => derives.length > 0) &&
            `if (creating && current != null && ${branchOf(choice, writer)}(current) !== branch) current = undefined;`,
          'if (branch < 0) branch = stored;',
          `if (branch < 0 || branch !== stored) return ${this.#acrossBranches(choice)}(${rest}, branch, stored);`,
          block(
            'switch (branch)',
            choice.branches.map(
              (branch, position) => `case ${position}: return ${this.#object(branch)}(${rest});`,
            ),
          ),
        ])
      },
      'expected an object',
    )
  }

  #acrossBranches(choice: ChoicePlan): string {
    const writer = this.#writer
    const { merged } = choice
    const body = (): Lines =>
      acceptFields(
        this,
        writer,
        { ...merged, guarded: true },
        (field) => gateAcross(choice, field, writer),
        choice,
      )
    return this.#declare('across', merged, body, 'expected an object', ', branch, stored')
  }
}

function call(name: string, spot: Spot, current: string): string {
  return `${name}(${spot.value}, caller, ${spot.depth}, ${spot.name}, trail${current === 'undefined' ? '' : `, ${current}`})`
}
