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
import { isUntraced } from './exposure.ts'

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
