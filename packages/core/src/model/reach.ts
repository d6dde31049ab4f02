import {
  type Field,
  hasRules,
  type Invalid,
  membersOf,
  type Opaque,
  type Ref,
  type Struct,
  type Type,
} from './model.ts'
import { isDeclaredData, isUntraced, isUnusable } from './exposure.ts'

/** Whether a type with permission tags can be reached from any of these. */
export function reachesRules(types: readonly Type[]): boolean {
  const seen = new Set(types)
  for (const type of seen) {
    if (isProtected(type)) return true
    for (const part of partsOf(type, ({ form }) => form !== 'method')) seen.add(part)
  }
  return false
}

function isProtected(type: Type): boolean {
  return type.kind === 'struct' && (hasRules(type) || type.fields.some(isUntraced))
}

/** Enough for any wrapper, and short of reading all of a large package for the sake of a warning. */
const SEARCHED = 500

/** A tagged type inside one that isn't filtered. What isn't followed is taken to hold its type arguments. */
export function protectedWithin(root: Ref): Struct | undefined {
  const seen = new Set([root])
  let budget = SEARCHED
  for (const ref of seen) {
    if (budget-- === 0) break
    for (const type of membersOf(ref.get())) {
      if (type.kind === 'struct' && isProtected(type)) return type
      const unfollowed = type.kind === 'invalid' || (type.kind === 'struct' && type.gaps.length > 0)
      const parts = refsIn(type, ({ form }) => form !== 'method')
      for (const part of unfollowed ? [...parts, ...(ref.parts ?? [])] : parts) seen.add(part)
    }
  }
  return undefined
}

const MENDABLE: Invalid['code'][] = ['unsupported-type', 'unresolved-type', 'circular-type']

/** The first type that isn't understood, where the compiler might, among the fields that could come out. */
export function firstUnfollowed(root: Type): Invalid | undefined {
  const isMendable = ({ code, noData }: Invalid): boolean => !noData && MENDABLE.includes(code)
  const needsType = (field: Field): boolean =>
    isDeclaredData(field) && !isUnusable(field) && !field.tags.has('opaque')
  const seen = new Set([root])
  for (const type of seen) {
    const found = (type.kind === 'struct' ? type.gaps : type.kind === 'invalid' ? [type] : []).find(
      isMendable,
    )
    if (found) return found
    if (type.kind === 'opaque') {
      // What it holds is not filtered, but an argument that isn't found could have tags.
      const lost = lostArgument(type)
      if (lost) return lost
    } else if (type.kind !== 'invalid') for (const part of partsOf(type, needsType)) seen.add(part)
  }
  return undefined
}

export function lostArgument({ holds }: Opaque): Invalid | undefined {
  return holds
    .flatMap((ref) => membersOf(ref.get()))
    .find((type): type is Invalid => type.kind === 'invalid' && type.code === 'unresolved-type')
}

function partsOf(type: Type, follows: (field: Field) => boolean): Type[] {
  return type.kind === 'union' ? type.members : refsIn(type, follows).map((ref) => ref.get())
}

/** What a type that is no union holds. Of an object type's fields, those that `follows` accepts. */
export function refsIn(type: Type, follows: (field: Field) => boolean): Ref[] {
  switch (type.kind) {
    case 'struct':
      return type.fields.filter(follows).map((field) => field.type)
    case 'array':
    case 'set':
      return [type.element]
    case 'map':
      return [type.key, type.value]
    case 'tuple':
      return [...type.elements.map((element) => element.type), ...(type.rest ? [type.rest] : [])]
    case 'opaque':
    case 'invalid':
      return type.holds ?? []
    default:
      return []
  }
}
