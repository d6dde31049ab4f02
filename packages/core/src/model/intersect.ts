import { Fatal, type Place, problem } from '../diagnostics/problem.ts'
import { LIMITS } from '../limits.ts'
import {
  asTuple,
  emptyStruct,
  type Field,
  hasRules,
  invalid,
  membersOf,
  NEVER,
  type Ref,
  type Rule,
  type Struct,
  type Type,
  unionOf,
} from './model.ts'
import type { Refs } from './refs.ts'
import { isUntraced } from './exposure.ts'
import { applyTypeRules, inheritFrom } from './inherit.ts'

export function intersect(types: Type[], place: Place, refs: Refs): Type {
  let products: Type[][] = [[]]
  for (const type of types) {
    const members = membersOf(type)
    if (products.length * members.length > LIMITS.unionMembers) {
      throw new Fatal(
        problem(
          'limit-exceeded',
          place,
          'The union that this intersection makes',
          LIMITS.unionMembers,
        ),
      )
    }
    products = products.flatMap((product) => members.map((member) => [...product, member]))
  }
  return unionOf(products.map((product) => intersectMembers([...new Set(product)], place, refs)))
}

export function intersectRefs(parts: Ref[], place: Place, refs: Refs): Ref {
  const distinct = [
    ...new Map(
      parts.flatMap((part) => part.factors ?? part).map((part) => [part.id, part]),
    ).values(),
  ]
  if (distinct.length === 1) return distinct[0]!
  const ref = refs.make('intersection', distinct, place, () =>
    intersect(
      distinct.map((part) => part.get()),
      place,
      refs,
    ),
  )
  ref.factors = distinct
  return ref
}

function intersectMembers(all: Type[], place: Place, refs: Refs): Type {
  const types = all.filter(({ kind }) => kind !== 'free')
  if (types.length <= 1) return types[0] ?? all[0]!

  const empty = types.find(({ kind }) => kind === 'null' || kind === 'undefined')
  if (empty) return types.every(({ kind }) => kind === empty.kind) ? empty : NEVER

  // The wrapper stands for the value, whatever else is said of that.
  const unloaded = types.find(({ kind }) => kind === 'unloaded')
  if (unloaded) return unloaded

  // Whatever stands beside a primitive is a brand, and has no values of its own.
  const primitives = types.filter((type) => type.kind === 'primitive')
  if (primitives.length > 0) {
    const narrowest = primitives.find(({ literal }) => literal !== undefined) ?? primitives[0]!
    const agree = primitives.every(
      ({ name, literal = narrowest.literal }) =>
        name === narrowest.name && literal === narrowest.literal,
    )
    return agree ? narrowest : NEVER
  }

  const unknown = types.find(({ kind }) => kind === 'invalid')
  if (unknown) return unknown
  const structs = types.filter((type) => type.kind === 'struct')
  const others = types.filter(({ kind }) => kind !== 'struct')
  if (others.length === 0) return mergeStructs(structs, refs)
  const [first] = others
  if (!structs.some(hasRules)) {
    if (others.length === 1 && structs.every(isBrand)) return first!
    const alike =
      structs.length === 0 &&
      others.every(({ kind }) => kind === first!.kind || (isList(kind) && isList(first!.kind)))
    const joined = alike ? intersectAlike(others, place, refs) : undefined
    if (joined) return joined
  }
  return invalid('unsupported-type', place, 'it intersects types of different kinds')
}

function isList(kind: Type['kind']): boolean {
  return kind === 'array' || kind === 'tuple'
}

/** Collections of one kind, or one opaque type several times. */
function intersectAlike(types: Type[], place: Place, refs: Refs): Type | undefined {
  const first = types[0]!
  const all = <Kind extends Type>(_: Kind): Kind[] => types as Kind[]
  const join = (parts: Ref[]): Ref => intersectRefs(parts, place, refs)
  if (types.some(({ kind }) => kind === 'tuple')) {
    const lists = types.flatMap((type) => asTuple(type) ?? [])
    const longest = lists.reduce((a, b) => (b.elements.length > a.elements.length ? b : a))
    const elements = longest.elements.map((_, at) => ({
      type: join(lists.flatMap((list) => list.elements[at]?.type ?? list.rest ?? [])),
      optional: lists.every((list) => list.elements[at]?.optional ?? true),
    }))
    const rests = lists.flatMap(({ rest }) => rest ?? [])
    return {
      kind: 'tuple',
      elements,
      rest: rests.length === lists.length ? join(rests) : undefined,
    }
  }
  switch (first.kind) {
    case 'array':
    case 'set':
      return { kind: first.kind, element: join(all(first).map(({ element }) => element)) }
    case 'map':
      return {
        kind: 'map',
        key: join(all(first).map(({ key }) => key)),
        value: join(all(first).map(({ value }) => value)),
      }
    case 'opaque':
      return all(first).every(({ name }) => name === first.name) ? first : undefined
    default:
      return undefined
  }
}

/** An object type that adds nothing for us to filter. */
function isBrand({ fields }: Struct): boolean {
  return fields.every(({ type }) =>
    membersOf(type.get()).every(({ kind }) =>
      ['primitive', 'undefined', 'function', 'invalid'].includes(kind),
    ),
  )
}

function mergeStructs(structs: Struct[], refs: Refs): Struct {
  const merged = emptyStruct(
    structs
      .map(({ name }) => name)
      .join('And')
      .slice(0, 60),
  )
  const groups = new Map<string, { field: Field; struct: Struct }[]>()
  for (const struct of structs) {
    inheritFrom(struct, merged)
    for (const field of struct.fields)
      groups.set(field.name, [...(groups.get(field.name) ?? []), { field, struct }])
  }
  merged.ancestors = []
  const indexed = structs.filter(({ fields }) => fields.some(({ form }) => form === 'index'))
  for (const [name, group] of groups) {
    // Another member's index signature covers this field too, so its rule counts.
    const covering = indexed
      .filter(({ fields }) => !fields.some((field) => field.name === name))
      .map(({ fields }) => fields.find(({ form }) => form === 'index')!)
    merged.fields.push(covering.reduce(covered, mergeFields(group, refs)))
  }
  return applyTypeRules(merged)
}

function covered(field: Field, index: Field): Field {
  const untraced = field.untraced ?? (isUntraced(index) ? index.untraced : undefined)
  // A rule for all names is none of this field's own, so it doesn't make up for a lost one.
  const rules = index.rules.map((rule) => (untraced ? { ...rule, onType: true } : rule))
  return { ...field, untraced, rules: [...field.rules, ...rules] }
}

function mergeFields(group: { field: Field; struct: Struct }[], refs: Refs): Field {
  const kept = group.filter(({ field }) => field.visibility !== 'omitted')
  // What an augmentation adds stays in, unless another member declares it too.
  const plain = kept.filter(({ field }) => field.visibility !== 'augmented')
  const present = plain.length > 0 ? plain : kept
  if (present.length === 0) return group[0]!.field
  const fields = present.map(({ field }) => field)
  // An augmentation's member keeps a field in only if no other member declares it.
  const declared = present.filter(({ field }) => field.visibility !== 'augmented')
  const deciding = declared.length > 0 ? declared : present
  const own = deciding.flatMap(({ field, struct }): Rule[] =>
    field.rules.length > 0 || !hasRules(struct)
      ? field.rules
      : [{ kind: 'untagged', ...struct.uses }],
  )
  const tagged = own.some(({ kind }) => kind !== 'untagged')
  // Giving a field another type through Omit doesn't open it.
  const omitted = tagged
    ? []
    : group.flatMap(({ field }) => (field.visibility === 'omitted' ? field.rules : []))
  const first = (deciding.find(({ field }) => field.visibility !== 'public') ?? deciding[0]!).field
  const rules = [...own, ...omitted]
  // With no tag anywhere, the whole intersection decides. A member that closes the field still does.
  const needed =
    tagged || omitted.length > 0 || rules.some((rule) => rule.kind === 'untagged' && rule.access)
  const tags = new Map(group.flatMap(({ field }) => [...field.tags]))
  // One member's @opaque must not switch off the filtering that another's type asks for.
  if (!fields.every((field) => field.tags.has('opaque'))) tags.delete('opaque')
  return {
    ...first,
    optional: fields.every(({ optional }) => optional),
    readonly: fields.every(({ readonly }) => readonly),
    numeric: fields.every(({ numeric }) => numeric),
    type: intersectRefs(
      fields.map(({ type }) => type),
      first.place,
      refs,
    ),
    tags,
    rules: needed ? [...new Set(rules)] : [],
    untraced: group.find(({ field }) => field.untraced !== undefined)?.field.untraced,
  }
}
