import {
  type Field,
  hasRules,
  type Invalid,
  membersOf,
  type Opaque,
  type Ref,
  type Type,
} from './model.ts'
import { isDeclaredData, isUnusable } from './exposure.ts'

/** Whether a type with permission tags can be reached from any of these. */
export function reachesRules(types: readonly Type[]): boolean {
  const seen = new Set(types)
  for (const type of seen) {
    if (type.kind === 'struct' && hasRules(type)) return true
    for (const part of partsOf(type, ({ form }) => form !== 'method')) seen.add(part)
  }
  return false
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

/** The types that stand directly in this one. Of an object type's fields, those that `follows` accepts. */
export function partsOf(type: Type, follows: (field: Field) => boolean): Type[] {
  const get = (refs: (Ref | undefined)[]): Type[] => refs.flatMap((ref) => ref?.get() ?? [])
  switch (type.kind) {
    case 'struct':
      return get(type.fields.filter(follows).map((field) => field.type))
    case 'union':
      return type.members
    case 'array':
    case 'set':
      return get([type.element])
    case 'map':
      return get([type.key, type.value])
    case 'tuple':
      return get([...type.elements.map((element) => element.type), type.rest])
    case 'opaque':
    case 'invalid':
      return get(type.holds ?? [])
    default:
      return []
  }
}
