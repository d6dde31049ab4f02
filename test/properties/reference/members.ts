import type { Declaration, Derivation, Field, Options, Rule, Type } from './schema.ts'

/** `'closed'` allows no role. A member with no verdicts at all is open to every caller. */
export type Verdict = Rule | 'closed'

export interface Member {
  name: string
  /** Absent for `@json -`. */
  wire?: string
  omitEmpty: boolean
  omitZero: boolean
  quoted: boolean
  /** A getter without a setter. */
  unwritable: boolean
  type: Type
  optional: boolean
  opaque: boolean
  verdicts: Verdict[]
}

export interface View {
  members: Member[]
  /** The names that an index signature must not match. */
  reserved: Set<string>
  index?: { type: Type; verdicts: Verdict[] }
  /** One line of each group must hold. */
  derives?: Derivation[][]
  /** The members that hold data and never come out. */
  hidden?: string[]
}

/** `tagged` tells a rule of the field's own from those of the types that hold it. */
type Ruled = { rules: Rule[]; tagged?: boolean }
type Slot = Field & Ruled & { omitted?: boolean; untaggedIn?: Flat[] }

/** An object type with its bases folded in, before its untagged fields are judged. */
interface Flat {
  slots: Slot[]
  tags: Set<string>
  typeRules: Rule[]
  derives: Derivation[][]
  index?: Ruled & { type: Type }
}

function substitute(type: Type, argument: Type | undefined): Type {
  if (!argument) return type
  if (type.kind === 'parameter') return argument
  if ('of' in type) return { ...type, of: substitute(type.of, argument) }
  if (type.kind === 'tuple') {
    return { ...type, items: type.items.map((item) => substitute(item, argument)) }
  }
  if (type.kind === 'named' && type.argument) {
    return { ...type, argument: substitute(type.argument, argument) }
  }
  return type
}

/** A type's rule travels with an untagged field, so one under several such rules needs them all. */
function withTypeRules(flat: Flat): Flat {
  const ruled = <T extends Ruled>(holder: T): T =>
    holder.tagged ? holder : { ...holder, rules: [...holder.rules, ...flat.typeRules] }
  return { ...flat, slots: flat.slots.map(ruled), index: flat.index && ruled(flat.index) }
}

function ruledBy(rule: Rule | undefined, old: Ruled | undefined): Ruled {
  return rule ? { rules: [rule], tagged: true } : { rules: old?.rules ?? [], tagged: old?.tagged }
}

function declare(
  own: Pick<Declaration, 'fields' | 'base' | 'rule' | 'index' | 'derives'>,
  argument?: Type,
) {
  const base = own.base && flatten(substitute(own.base, argument))
  const slots = new Map(base?.slots.map((slot) => [slot.name, slot]))
  for (const field of own.fields) {
    if (field.modifier === 'static') continue
    const old = slots.get(field.name)
    slots.set(field.name, {
      ...field,
      type: substitute(field.type, argument),
      json: field.json ?? old?.json,
      opaque: field.opaque ?? old?.opaque,
      ...ruledBy(field.rule, old),
    })
  }
  const written = [own, own.index, ...own.fields].flatMap((holder) => holder?.rule?.tag ?? [])
  const index = own.index && { type: own.index.type, ...ruledBy(own.index.rule, base?.index) }
  return withTypeRules({
    slots: [...slots.values()],
    tags: new Set([...(base?.tags ?? []), ...written]),
    typeRules: own.rule ? [own.rule] : (base?.typeRules ?? []),
    derives: own.derives ? [own.derives] : (base?.derives ?? []),
    index: index ?? base?.index,
  })
}

function combine(kind: 'union' | 'intersection', a: Type, b: Type): Type {
  return a === b ? a : { kind, members: [a, b] }
}

/** In an intersection, what each member says of its untagged fields is a rule like any other. */
function asFactor(flat: Flat): Flat {
  const slots = flat.slots.map((slot) => ({
    ...slot,
    untaggedIn: [...(slot.untaggedIn ?? []), ...(slot.rules.length > 0 ? [] : [flat])],
  }))
  return { ...flat, slots }
}

function intersect(a: Flat, b: Flat): Flat {
  const slots = new Map(a.slots.map((slot) => [slot.name, slot]))
  for (const slot of b.slots) {
    const old = slots.get(slot.name)
    if (!old) slots.set(slot.name, slot)
    else {
      slots.set(slot.name, {
        ...old,
        type: combine('intersection', old.type, slot.type),
        optional: old.optional && slot.optional,
        rules: [...old.rules, ...slot.rules],
        untaggedIn: [...old.untaggedIn!, ...slot.untaggedIn!],
      })
    }
  }
  return {
    slots: [...slots.values()],
    tags: new Set([...a.tags, ...b.tags]),
    typeRules: [...a.typeRules, ...b.typeRules],
    derives: [...a.derives, ...b.derives],
  }
}

export function flatten(type: Type): Flat {
  if (type.kind === 'named') return declare(type.declaration, type.argument)
  if (type.kind === 'inline') return declare(type)
  if (type.kind === 'intersection') return type.members.map(flatten).map(asFactor).reduce(intersect)
  if (!('of' in type)) throw new Error(`A ${type.kind} has no fields.`)
  const flat = flatten(type.of)
  const slots = flat.slots.map((slot) => {
    if ('keys' in type) {
      const kept = type.keys.includes(slot.name) === (type.kind === 'pick')
      return kept ? slot : { ...slot, omitted: true }
    }
    return type.kind === 'readonly' ? slot : { ...slot, optional: type.kind === 'partial' }
  })
  return { ...flat, slots }
}

function comesOut({ modifier, omitted, rule, json }: Slot): boolean {
  if (omitted) return false
  if (modifier === 'getter') return rule !== undefined || json !== undefined
  return modifier === undefined || modifier === 'parameter'
}

function wireOf({ name, json }: Slot, { naming }: Options): string | undefined {
  if (json === '-') return undefined
  const snake = name.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase()
  return json?.split(',')[0] || (naming ? snake : name)
}

function verdictsOf(rules: Rule[], flat: Flat, { untagged }: Options): Verdict[] {
  if (rules.length > 0) return rules
  if (flat.tags.size === 0) return []
  return (untagged ? untagged === 'deny' : flat.tags.has('access')) ? ['closed'] : []
}

/** In a union, a field needs the consent of every member that declares it. */
function merge(branches: View[]): View {
  const members = new Map<string, Member>()
  for (const member of branches.flatMap((view) => view.members)) {
    const old = members.get(member.name)
    const literal = member.type.kind === 'literal'
    members.set(member.name, {
      ...member,
      type: old && !literal ? combine('union', old.type, member.type) : member.type,
      optional: branches.some((view) => {
        return view.members.find(({ name }) => name === member.name)?.optional ?? true
      }),
      verdicts: [...(old?.verdicts ?? []), ...member.verdicts],
    })
  }
  const derives = branches.every((view) => view.derives?.length)
    ? branches.flatMap((view) => view.derives!)
    : []
  return { members: [...members.values()], reserved: new Set(), derives }
}

const views = new WeakMap<Options, WeakMap<Type, View>>()

/** The members of an object type, or of all the branches of a union together. */
export function viewOf(type: Type, options: Options): View {
  if (!views.has(options)) views.set(options, new WeakMap())
  const known = views.get(options)!
  if (!known.has(type)) known.set(type, workOutView(type, options))
  return known.get(type)!
}

function workOutView(type: Type, options: Options): View {
  if (type.kind === 'union' || type.kind === 'discriminated') {
    return merge(type.members.map((member) => viewOf(member, options)))
  }
  const flat = flatten(type)
  return {
    members: flat.slots.filter(comesOut).map((slot) => ({
      name: slot.name,
      wire: wireOf(slot, options),
      omitEmpty: slot.json?.includes(',omitempty') ?? false,
      omitZero: slot.json?.includes(',omitzero') ?? false,
      quoted: slot.json?.includes(',string') ?? false,
      unwritable: slot.modifier === 'getter',
      type: slot.type,
      optional: slot.optional ?? false,
      opaque: slot.opaque ?? false,
      verdicts: [
        ...verdictsOf(slot.rules, flat, options),
        ...(slot.untaggedIn ?? []).flatMap((member) => verdictsOf([], member, options)),
      ],
    })),
    derives: flat.derives,
    hidden: flat.slots
      .filter((slot) => !comesOut(slot) && slot.modifier !== 'method' && slot.modifier !== 'getter')
      .map(({ name }) => name),
    reserved: new Set(
      flat.slots.flatMap((slot) => [slot.name, wireOf(slot, options) ?? slot.name]),
    ),
    index: flat.index && {
      type: flat.index.type,
      verdicts: verdictsOf(flat.index.rules, flat, options),
    },
  }
}

const OBJECTS = 'named inline pick omit partial required readonly intersection union discriminated'

export function hasMembers(type: Type): boolean {
  return OBJECTS.split(' ').includes(type.kind)
}

/** The branch of a discriminated union that has this discriminant. */
export function branchOf(type: Type & { kind: 'discriminated' }, tag: unknown): Type | undefined {
  return type.members.find((member) =>
    flatten(member).slots.some(
      (slot) => slot.name === type.by && slot.type.kind === 'literal' && slot.type.value === tag,
    ),
  )
}
