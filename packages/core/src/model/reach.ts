import { hasRules, type Ref, type Type } from './model.ts'

/** Whether a type with permission tags can be reached from any of these. */
export function reachesRules(types: readonly Type[]): boolean {
  const seen = new Set(types)
  const add = (refs: (Ref | undefined)[]): void => {
    for (const ref of refs) if (ref) seen.add(ref.get())
  }
  for (const type of seen) {
    if (type.kind === 'struct') {
      if (hasRules(type)) return true
      add(type.fields.filter(({ form }) => form !== 'method').map((field) => field.type))
    } else if (type.kind === 'union') for (const member of type.members) seen.add(member)
    else if (type.kind === 'array' || type.kind === 'set') add([type.element])
    else if (type.kind === 'map') add([type.key, type.value])
    else if (type.kind === 'tuple')
      add([...type.elements.map((element) => element.type), type.rest])
    else if (type.kind === 'opaque' || type.kind === 'invalid') add(type.holds ?? [])
  }
  return false
}
