import { Types } from 'mongoose'
import { put } from '../reference/data.ts'
import { flatten, hasMembers, type Member, viewOf } from '../reference/members.ts'
import type { Data, Declaration, Type, World } from '../reference/schema.ts'
import { Amount, Sealed } from '../reference/values.ts'
import type { Dice } from './dice.ts'
import { HOSTILE } from './names.ts'

/** Each string that holds data is unique, so that it can be traced wherever it turns up. */
export const MARKER = /mark\d+z/g

export interface Brief {
  /** A body is JSON under wire names. A stored value is what the application holds. */
  form: 'value' | 'body' | 'stored'
  /** Plant one wrong shape. With two, the design wouldn't say which is reported. */
  faulty?: boolean
  /** Put instances with rules of their own in the place of a `Pick` and the like. */
  mayStandIn?: boolean
}

/** The callers who own things. */
export const IDS = ['ann', 'bob']

const KEYS = ['k1', 'k2', 'k3', 'toString', 'hasOwnProperty', ...HOSTILE]

function extendsType(declaration: Declaration, ancestor: Declaration): boolean {
  const { base } = declaration
  return (
    declaration === ancestor || (base?.kind === 'named' && extendsType(base.declaration, ancestor))
  )
}

/** Makes a value for the root type, and lists the objects in it. */
export function valueFor(world: World, dice: Dice, { form, faulty, mayStandIn }: Brief) {
  const { schema, classes, reach } = world
  const isBody = form === 'body'
  // Under `strict` most bodies would be refused for one loose value or another.
  const isExact = isBody && schema.options.strict && dice.chance(0.75)
  let carriers = form === 'value' ? schema.declarations.filter(({ ownRules }) => ownRules) : []
  const objects: Data[] = []
  const earlier = new Map<Type, unknown>()
  let mayBreak = faulty
  /** The objects being filled, and each reference to one of them so far. */
  let around: Data[] = []
  const pointedAt: Data[] = []

  const marker = () => `mark${dice.between(0, 1e9)}z${dice.pick(['', '', '"\\\n', '\ud800'])}`
  const keyed = (make: () => unknown) => dice.many(0, 2, () => [dice.pick(KEYS), make()] as const)

  function breaks(): boolean {
    if (!mayBreak || !dice.chance(0.15)) return false
    mayBreak = false
    return true
  }

  function backReference(): Data | undefined {
    if (!schema.options.cycles || form !== 'value' || around.length === 0 || !dice.chance(0.2))
      return
    pointedAt.push(dice.pick(around))
    return pointedAt.at(-1)
  }

  function foreign(): unknown {
    const kind = dice.pick(['id', 'value class', 'container'])
    reach(`${kind} in an object's place`)
    if (kind === 'id') return new Types.ObjectId('0'.repeat(24))
    if (kind === 'value class') return new Sealed(marker())
    return dice.pick([
      new FormData(),
      new URLSearchParams({ k1: marker() }),
      Buffer.from('k1'),
      new WeakMap(),
    ])
  }

  function wrong(type: Type): unknown {
    if (type.kind === 'tuple') return [...type.items.map(() => null), marker()]
    if (hasMembers(type) || type.kind === 'record' || type.kind === 'map') {
      return dice.chance(0.5) ? foreign() : dice.pick([[{ a: marker() }], marker()])
    }
    if (type.kind === 'array' || type.kind === 'set') {
      return dice.pick([{ 0: marker(), length: 1 }, marker()])
    }
    if (type.kind === 'value' && dice.chance(0.5)) return document({ k1: marker() })
    return dice.pick([{ $ne: marker() }, [marker()]])
  }

  function primitive(name: string): unknown {
    if (name === 'string' && !isBody && dice.chance(0.03)) {
      const text = marker()
      return Object.assign(Object.create({ toJSON: () => text }), { buffer: 1 })
    }
    if (name === 'string' || (!isExact && dice.chance(0.05)))
      return dice.chance(0.15) ? '' : marker()
    if (name === 'boolean') return dice.chance(0.5)
    if (name === 'bigint' && !isBody) return dice.pick([0n, 12n, -(2n ** 70n)])
    return dice.pick([0, 1, -2.5, 1e21, isBody ? 3 : Infinity])
  }

  function valueClass(): unknown {
    reach('value class')
    return new (dice.pick([Amount, Sealed]))(marker())
  }

  function free(depth: number): unknown {
    const back = backReference()
    if (back) return back
    if (!isBody && dice.chance(0.05)) return valueClass()
    if (carriers.length > 0 && depth > 0 && dice.chance(0.3)) {
      return instance(dice.pick(carriers), depth - 1)
    }
    if (depth <= 0 || dice.chance(0.4)) return dice.pick([marker(), 4, null, false])
    const kind = dice.pick(isBody ? ['list', 'keyed'] : ['list', 'keyed', 'map', 'set', 'date'])
    if (kind === 'date') return new Date(0)
    const entries = keyed(() => free(depth - 1))
    if (kind === 'keyed') return Object.fromEntries(entries)
    const items = entries.map(([, item]) => item)
    return kind === 'map' ? new Map(entries) : kind === 'set' ? new Set(items) : items
  }

  function held({ type, opaque, quoted }: Member, depth: number): unknown {
    const outer = { around, carriers }
    // What passes unchecked would keep a cycle, and an instance in it a Set that JSON.stringify can't write.
    if (opaque) [around, carriers] = [[], []]
    const value = make(type, depth)
    ;({ around, carriers } = outer)
    const isWhole =
      type.kind === 'primitive' && (type.name !== 'bigint' || Number.isSafeInteger(value))
    return isBody &&
      quoted &&
      isWhole &&
      value !== null &&
      typeof value !== 'object' &&
      dice.chance(0.8)
      ? String(value)
      : value
  }

  function fill(type: Type, depth: number): Data {
    const { members, reserved, index } = viewOf(type, schema.options)
    const data = {}
    around.push(data)
    for (const member of dice.shuffle(members)) {
      const key = isBody ? (member.wire ?? member.name) : member.name
      if (member.type.kind === 'literal') put(data, key, member.type.value)
      else if (dice.chance(isExact ? 0.98 : 0.85)) put(data, key, held(member, depth - 1))
      else if (!isBody && dice.chance(0.5)) put(data, key, undefined)
    }
    around.pop()
    // Hidden and omitted members, a field under its other name, and keys that nobody declared.
    const declared = members.map(({ name, wire }) => (isBody ? (wire ?? name) : name))
    for (const key of [...dice.some([...reserved], 0.6), ...dice.some(KEYS, 0.06)]) {
      if (declared.includes(key)) continue
      reach('undeclared key')
      put(data, key, index || dice.chance(0.5) ? marker() : { polluted: marker() })
    }
    return data
  }

  function instance(declaration: Declaration, depth: number): Data {
    const data = fill({ kind: 'named', declaration }, depth)
    return Object.setPrototypeOf(data, classes[declaration.name]!.prototype)
  }

  /** As an ORM makes them: the data in an internal field, and getters on the prototype. */
  function document(data: Data): Data {
    reach('document with getters')
    const { prototype } = class Document {}
    for (const key of Object.keys(data)) {
      Object.defineProperty(prototype, key, {
        get() {
          return this.$data?.[key]
        },
      })
    }
    return Object.assign(Object.create(prototype), { $data: data })
  }

  function object(type: Type, depth: number): Data {
    if (type.kind === 'discriminated') {
      const data = fill(dice.pick(type.members), depth)
      const { name, wire } = viewOf(type, schema.options).members.find(
        (one) => one.name === type.by,
      )!
      if (breaks()) put(data, isBody ? wire! : name, dice.pick([marker(), 'constructor']))
      return data
    }
    if (type.kind === 'union') {
      // The fields of all members at once, or those of one.
      const data = fill(type, depth)
      const { reserved } = viewOf(dice.pick(type.members), schema.options)
      const own = Object.entries(data).filter(([key]) => reserved.has(key))
      return pointedAt.includes(data) || dice.chance(0.5) ? data : Object.fromEntries(own)
    }
    if (type.kind === 'named' && !type.argument && form === 'value') {
      const fitting = carriers.filter((carrier) => extendsType(carrier, type.declaration))
      if (fitting.length > 0 && dice.chance(0.6)) return instance(dice.pick(fitting), depth)
      const isPlainClass = type.declaration.form === 'class' && carriers.length === 0
      if (isPlainClass && dice.chance(0.5)) return instance(type.declaration, depth)
    }
    const whole =
      'of' in type && type.of.kind === 'named' && !type.of.argument && type.of.declaration
    const standIns = whole ? carriers.filter((carrier) => extendsType(carrier, whole)) : []
    if (mayStandIn && standIns.length > 0 && dice.chance(0.6))
      return instance(dice.pick(standIns), depth)
    const data = fill(type, depth)
    const hasConstructor = Object.hasOwn(data, 'constructor')
    if (isBody || hasConstructor || flatten(type).index || dice.chance(0.8)) return data
    return !pointedAt.includes(data) && dice.chance(0.7)
      ? document(data)
      : Object.setPrototypeOf(data, null)
  }

  function make(type: Type, depth: number): unknown {
    if (type.kind === 'free') return free(Math.min(depth + 1, 2))
    if (isExact && depth < 0 && ['nullable', 'array', 'record'].includes(type.kind))
      return type.kind === 'nullable' ? null : type.kind === 'array' ? [] : {}
    if (type.kind === 'nullable') return dice.chance(0.3) ? null : make(type.of, depth)
    if ((!isExact && dice.chance(0.02)) || (depth < (isExact ? -3 : 0) && hasMembers(type)))
      return null
    if (breaks()) return wrong(type)
    return (hasMembers(type) && backReference()) || sound(type, depth)
  }

  function sound(type: Type, depth: number): unknown {
    switch (type.kind) {
      case 'primitive':
        return type.isId ? dice.pick([...IDS, ...IDS, '']) : primitive(type.name)
      case 'value':
        return isBody ? marker() : valueClass()
      case 'date': {
        const date = new Date(dice.between(0, 2e12))
        return isBody ? date.toISOString() : date
      }
      case 'tuple':
        return type.items.map((item) => make(item, depth))
      case 'array':
      case 'set': {
        const items = dice.many(0, 2, () => make(type.of, depth))
        return type.kind === 'set' && !isBody ? new Set(items) : items
      }
      case 'map':
      case 'record': {
        const entries = keyed(() => make(type.of, depth))
        if (type.kind === 'record' || isBody) return Object.fromEntries(entries)
        if (dice.chance(0.8)) return new Map(entries)
        reach('plain object for a map')
        return Object.fromEntries(entries)
      }
    }
    if (!isBody && !faulty && earlier.has(type) && dice.chance(0.2)) {
      reach('object met twice')
      return earlier.get(type)
    }
    const before = pointedAt.length
    const made = object(type, depth)
    objects.push(made)
    // Elsewhere, what it points at would not be on the way to it.
    if (pointedAt.length === before) earlier.set(type, made)
    return made
  }

  return { value: sound(schema.root, 3), objects }
}
