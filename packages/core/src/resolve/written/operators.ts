import type { Literal, Modifiers } from '../../read/outline.ts'
import {
  emptyStruct,
  excerptAt,
  type Field,
  hasRules,
  type Invalid,
  invalid,
  membersOf,
  plainField,
  primitiveOf,
  type Ref,
  type Struct,
  type Type,
  unionOf,
} from '../../model/model.ts'

type Place = Field['place']

function unsupported(place: Place, reason: string): Invalid {
  return invalid('unsupported-type', place, reason)
}

function firstInvalid(...types: Type[]): Invalid | undefined {
  return types.flatMap(membersOf).find((type) => type.kind === 'invalid')
}

function isVisible({ visibility, form }: Field): boolean {
  return visibility === 'public' && form !== 'index'
}

function literalsOf(type: Type): Literal[] | undefined {
  const literals = membersOf(type).map((member) =>
    member.kind === 'primitive' ? member.literal : undefined,
  )
  return literals.includes(undefined) ? undefined : (literals as Literal[])
}

/** Other fields under the same rules. It is no longer the whole declared type. */
export function reshaped(struct: Struct, fields: Field[]): Struct {
  return { ...struct, fields, declarations: [], ancestors: [] }
}

/** Applies `change` to each object type of a union. */
function eachStruct(type: Type, place: Place, change: (struct: Struct) => Type): Type {
  return unionOf(
    membersOf(type).map((member) => {
      if (member.kind === 'struct') return change(member)
      return member.kind === 'invalid'
        ? member
        : unsupported(place, `${excerptAt(place)} needs an object type`)
    }),
  )
}

/** A field that is left out stays on as a hidden one, so that no index signature can take its place. */
function keepOnly(struct: Struct, keep: (field: Field) => boolean): Struct {
  const fields = struct.fields.flatMap((field): Field[] => {
    if (field.visibility !== 'public' || keep(field)) return [field]
    return field.form === 'index' ? [] : [{ ...field, visibility: 'omitted' }]
  })
  return reshaped(struct, fields)
}

export function pick(type: Type, keys: Type, place: Place): Type {
  const names = literalsOf(keys)?.map(String)
  if (!names) return firstInvalid(keys) ?? unsupported(place, 'the keys of Pick are not literals')
  return eachStruct(type, place, (struct) => {
    const picked = keepOnly(struct, (field) => isVisible(field) && names.includes(field.name))
    const index = struct.fields.find(({ form }) => form === 'index')
    for (const name of names) {
      const field = struct.fields.find((candidate) => candidate.name === name)
      if (field?.visibility === 'public' || field?.visibility === 'augmented') continue
      if (field || !index) {
        return (
          struct.gaps[0] ??
          invalid(
            'unresolved-type',
            place,
            `${struct.name} has no public field ${JSON.stringify(name)}`,
          )
        )
      }
      picked.fields.push({ ...index, name, form: 'property' })
    }
    picked.fields = picked.fields.map((field) =>
      field.form === 'getter' && names.includes(field.name) ? { ...field, picked: place } : field,
    )
    return picked
  })
}

export function omit(type: Type, keys: Type, place: Place): Type {
  const names = literalsOf(keys)?.map(String)
  if (!names) return firstInvalid(keys) ?? unsupported(place, 'the keys of Omit are not literals')
  // As in TypeScript, Omit of a union keeps only what all its members have.
  const shared = (name: string): boolean =>
    membersOf(type).every(
      (member) => member.kind !== 'struct' || member.fields.some((field) => field.name === name),
    )
  return eachStruct(type, place, (struct) =>
    keepOnly(struct, ({ name }) => !names.includes(name) && shared(name)),
  )
}

export function withModifiers(type: Type, modifiers: Modifiers): Type {
  return unionOf(
    membersOf(type).map((member): Type => {
      if (member.kind === 'struct')
        return reshaped(
          member,
          member.fields.map((field) => ({ ...field, ...modifiers })),
        )
      if (member.kind !== 'tuple') return member
      const elements = member.elements.map((element) => ({
        ...element,
        optional: modifiers.optional ?? element.optional,
      }))
      return { ...member, elements }
    }),
  )
}

/** Whether an index signature takes only numbers, or `undefined` for a key type that we can't test. */
export function isNumericKey(key: Type): boolean | undefined {
  const members = membersOf(key)
  const plain = members.every(
    (member) => member.kind === 'primitive' && member.literal === undefined && !member.pattern,
  )
  return plain
    ? members.every((member) => member.kind === 'primitive' && member.name === 'number')
    : undefined
}

export function record(keys: Type, value: Ref, place: Place): Type {
  const struct = emptyStruct('Record')
  const names = literalsOf(keys)
  const numeric = isNumericKey(keys)
  if (names)
    struct.fields = [...new Set(names.map(String))].map((name) => plainField(name, place, value))
  else if (numeric !== undefined)
    struct.fields = [{ ...plainField('[key]', place, value), form: 'index', numeric }]
  else
    return (
      firstInvalid(keys) ??
      unsupported(place, 'its keys are neither literals nor all strings or numbers')
    )
  return struct
}

/** `Exclude` and `Extract`, for unions of literals only. */
export function filterLiterals(type: Type, others: Type, keep: boolean, place: Place): Type {
  const [all, listed] = [literalsOf(type), literalsOf(others)]
  if (!all || !listed)
    return firstInvalid(type, others) ?? unsupported(place, 'it is a conditional type')
  return unionOf(membersOf(type).filter((_, at) => listed.includes(all[at]!) === keep))
}

/** The names that each member of a union has. */
export function keysOf(type: Type, place: Place): Type {
  const structs = membersOf(type)
  if (structs.length === 0 || !structs.every((member) => member.kind === 'struct'))
    return firstInvalid(type) ?? unsupported(place, 'keyof needs an object type')
  const gap = structs.flatMap(({ gaps }) => gaps)[0]
  if (gap) return gap
  const mark = structs.some(hasRules) && { ofTagged: true }
  const [first, ...others] = structs
    .filter(({ fields }) => !fields.some(({ form }) => form === 'index'))
    .map(({ fields }) => fields.filter(isVisible).map(({ name }) => name))
  if (!first) return { kind: 'primitive', name: 'string', ...mark }
  const shared = first.filter((name) => others.every((names) => names.includes(name)))
  return unionOf(shared.map((name) => ({ ...primitiveOf(name), ...mark })))
}

/** Whether `keyof` took this name from a type with rules. A field that is made of it may need one. */
export function isKeyOfTagged(type: Type): boolean {
  return 'ofTagged' in type
}

export function indexedAccess(object: Type, index: Type, place: Place): Type {
  const found = membersOf(object).flatMap((owner) =>
    membersOf(index).map((key) => lookUp(owner, key)),
  )
  if (!found.includes(undefined)) return unionOf(found as Type[])
  return (
    firstInvalid(object, index) ??
    invalid('unresolved-type', place, `${excerptAt(place)} names no member`)
  )
}

function lookUp(owner: Type, key: Type): Type | undefined {
  if (key.kind !== 'primitive') return undefined
  if (owner.kind === 'array') return key.name === 'number' ? owner.element.get() : undefined
  if (owner.kind === 'tuple' && key.name === 'number') {
    if (key.literal !== undefined)
      return (owner.elements[key.literal as number]?.type ?? owner.rest)?.get()
    const refs = [...owner.elements.map(({ type }) => type), ...(owner.rest ? [owner.rest] : [])]
    return unionOf(refs.map((ref) => ref.get()))
  }
  if (owner.kind !== 'struct') return undefined
  const field =
    owner.fields.find(({ name }) => key.literal !== undefined && name === String(key.literal)) ??
    owner.fields.find(({ form }) => form === 'index')
  if (!field) return owner.gaps[0]
  return field.optional ? unionOf([field.type.get(), { kind: 'undefined' }]) : field.type.get()
}
