import {
  type ChoicePlan,
  type FieldRule,
  type ObjectPlan,
  type PlannedField,
  type Shape,
} from '../../check/plan.ts'
import { symbolFor } from '../callers.ts'
import { block, type Lines, literal, quote, when } from '../code.ts'
import { branchOf, branchOfBody } from './branches.ts'
import { emptyObject } from './extract.ts'
import { builtInOf, declareGrants } from './grants.ts'
import { both, ENTRY_SPOT, fieldSpot, skipUnmatched, type Spot } from './walk.ts'
import { fromWire } from './wire.ts'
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
const NULL_CHECK = 'if (value == null) return value;'

/** When a field of the body counts as declared, and when it may be written. */
interface Gate {
  declared?: string
  allowed?: string
}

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
    const slots = slotsOf(shape)
    if (slots.length === 1 && slots[0] !== 'opaque')
      return this.#slot(shape, slots[0]!, spot, current)
    return call(
      this.#declare('union', shape, () => this.#union(shape, slots)),
      spot,
      current,
    )
  }

  #declare(job: string, thing: { name: string }, body: () => Lines, extra = ''): string {
    return this.#writer.declare(`accept ${job}`, thing, `accept${thing.name}`, (name) =>
      block(`function ${name}(${PARAMETERS}${extra})`, [NULL_CHECK, body()]),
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
      this.#declare(slot, shape, () => this.#located(body())),
      spot,
      current,
    )
  }

  #union(shape: Shape, slots: Slot[]): Lines {
    const writer = this.#writer
    const onlyDates = shape.opaques.every(({ check }) => check === 'date')
    const tests: Record<Slot, () => string> = {
      list: () => 'Array.isArray(value)',
      set: () => 'Array.isArray(value) || value instanceof Set',
      map: () => mapTest(shape, writer),
      opaque: () => (onlyDates ? 'value instanceof Date' : instanceTest(shape, writer)),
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
      `return ${writer.use('fail')}("FIELD_SHAPE", name);`,
    ]
  }

  /** An item of a list has no stored counterpart: the body chooses the positions. */
  #item(shape: Shape, name: string, current?: string): string {
    return this.of(shape, { value: 'item', depth: depthOfItems(shape), name }, current)
  }

  #list({ list }: Shape): Lines {
    const writer = this.#writer
    const branches = list!.elements.map(
      ({ shape }, position) => `i === ${position} ? (${this.#item(shape, 'i')}) : `,
    )
    const others = list!.rest
      ? this.#item(list!.rest, 'i')
      : `${writer.use('fail')}("FIELD_SHAPE", i)`
    return [
      `if (!Array.isArray(value)) ${writer.wrongShape}`,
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
      `if (!Array.isArray(value) && !(value instanceof Set)) ${this.#writer.wrongShape}`,
      `return new Set(Array.from(value, (item, i) => ${this.#item(item, 'i')}));`,
    ]
  }

  #map(shape: Shape): Lines {
    const writer = this.#writer
    const { map } = shape
    const numeric = hasNumericKeys(shape)
    const stored = writer.stored(map!.value, `${writer.use('storedEntry')}(current, key)`)
    return [
      `if (!(${mapTest(shape, writer)})) ${writer.wrongShape}`,
      'const out = new Map();',
      block('for (const [at, item] of value instanceof Map ? value : Object.entries(value))', [
        'if (at === "__proto__") continue;',
        numeric && 'if (String(+at) !== String(at)) continue;',
        `const key = ${numeric ? '+at' : `${writer.use('strictPrimitive')}(at)`};`,
        `out.set(key, ${this.#item(map!.value, 'key', stored)});`,
      ]),
      'return out;',
    ]
  }

  #object(object: ObjectPlan): string {
    return this.#declare('object', object, () =>
      this.#located(
        this.#objectBody(object, (field) => ({ allowed: this.#writer.allows(object, field) })),
      ),
    )
  }

  #objectBody(object: ObjectPlan, gateOf: (field: PlannedField) => Gate): Lines {
    const writer = this.#writer
    const { index } = object
    // As an own key of the result, __proto__ would set a prototype in the user's Object.assign.
    const fields = object.fields.filter(
      ({ name, wire, unwritable, rule }) =>
        wire !== undefined && name !== '__proto__' && !(unwritable && rule.provided),
    )
    const gated = (field: PlannedField, name: string, write: string): Lines => {
      const { allowed } = gateOf(field)
      const refusal = (): string => `${writer.use('deny')}(trail, ${name});`
      return [when(allowed, write), allowed && !field.rule.provided && `else ${refusal()}`]
    }
    const rules = `current?.[${writer.use('RULES')}]`
    const isOwn = writer.options.forClass && object.isRoot
    return [
      writer.objectCheck(object, 'body'),
      declareGrants(object, 'current', writer),
      `const out = ${emptyObject(object, 'Input', writer)};`,
      fields.length > 0 && 'let field;',
      fields.map((field) => {
        const { declared } = gateOf(field)
        const stored = writer.stored(field.shape, storedAt(field.name, writer))
        const accepted = fromWire(
          field,
          this.of(field.shape, fieldSpot(field.wire!), stored),
          writer,
        )
        const present = `${declared ? `${declared} && ` : ''}(field = ${writer.read('value', field.wire!)}) !== undefined`
        return when(
          present,
          gated(field, quote(field.wire!), writer.assign('out', field.name, accepted)),
        )
      }),
      index &&
        when(
          gateOf(index).declared,
          block('for (const key of Object.keys(value))', [
            skipUnmatched(object.reserved, index.numeric, writer),
            'const item = value[key];',
            'if (item === undefined || key === "__proto__") continue;',
            gated(
              index,
              'key',
              `out[key] = ${this.of(index.shape, ENTRY_SPOT, writer.stored(index.shape, `current && ${writer.use('own')}(current, key)`))};`,
            ),
          ]),
        ),
      `if (${rules}${isOwn ? ` && ${rules} !== rules` : ''}) current[RULES].restrict(out, current, caller, depth, trail, ${quote(writer.options.identify(object) ?? '')});`,
      'return out;',
    ]
  }

  #choice(choice: ChoicePlan): string {
    const writer = this.#writer
    return this.#declare('choice', choice, () => {
      const rest = 'value, caller, depth, undefined, trail, current'
      return this.#located([
        writer.objectCheck(choice.merged, 'body'),
        'const creating = caller.action === "create";',
        `let branch = ${branchOfBody(choice, writer)}(value, !creating);`,
        `const stored = creating ? branch : current == null || ${writer.use('isUnloaded')}(current) ? -1 : ${branchOf(choice, writer)}(current);`,
        'if (branch < 0) branch = stored;',
        `if (branch < 0 || branch !== stored) return ${this.#acrossBranches(choice)}(${rest}, branch, stored);`,
        block(
          'switch (branch)',
          choice.branches.map(
            (branch, position) => `case ${position}: return ${this.#object(branch)}(${rest});`,
          ),
        ),
      ])
    })
  }

  /** For a body whose branch isn't the stored one: a field must be allowed in both. -1 stands for all branches. */
  #acrossBranches({ merged, branches }: ChoicePlan): string {
    const writer = this.#writer
    /** The positions of the branches that declare a field, by its rule there. */
    const declaring = (field: PlannedField, sameWire: boolean): Map<FieldRule, number[]> => {
      const groups = new Map<FieldRule, number[]>([[field.rule, [-1]]])
      branches.forEach(({ index, fields }, position) => {
        const own =
          field === merged.index
            ? index
            : fields.find(
                ({ name, wire }) => name === field.name && (!sameWire || wire === field.wire),
              )
        if (own) groups.set(own.rule, [...(groups.get(own.rule) ?? []), position])
      })
      return groups
    }
    const allowedIn = (branch: string, groups: Map<FieldRule, number[]>): string =>
      [...groups]
        .map(
          ([rule, positions]) =>
            `${literal(positions)}.includes(${branch}) && grants & ${writer.mask([rule])}`,
        )
        .join(' || ')
    const gateOf = (field: PlannedField): Gate => {
      const asked = declaring(field, true)
      const stored = `${allowedIn('stored', declaring(field, false))} || (${builtInOf('caller.who')}) === ${symbolFor('ReadWriteAll')}`
      return {
        declared: `${literal([...asked.values()].flat())}.includes(branch)`,
        allowed: both(
          writer.allows({ ...merged, guarded: false }, field),
          `(${allowedIn('branch', asked)}) && (${stored})`,
        ),
      }
    }
    return this.#declare(
      'across',
      merged,
      () => this.#objectBody({ ...merged, guarded: true }, gateOf),
      ', branch, stored',
    )
  }
}

function call(name: string, spot: Spot, current: string): string {
  return `${name}(${spot.value}, caller, ${spot.depth}, ${spot.name}, trail${current === 'undefined' ? '' : `, ${current}`})`
}

function storedAt(name: string, writer: Writer): string {
  const read = writer.read('current', name)
  return read.startsWith('current')
    ? read.replace(/^current\.?/, 'current?.')
    : `current && ${read}`
}
