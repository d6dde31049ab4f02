import { type Field, hasRules, membersOf, type Ref, type Type } from '../resolve/model.ts'

/** Whether a member is data that a rule could let out. */
export function isExposed(field: Field): boolean {
  if (field.visibility !== 'public' || field.form === 'method') return false
  if (field.form === 'getter' && !['pex', 'access', 'json'].some((name) => field.tags.has(name)))
    return false
  if (field.tags.has('opaque')) return true
  const kinds = membersOf(field.type.get()).map(({ kind }) => kind)
  return (
    !kinds.includes('function') ||
    kinds.some((kind) => !['function', 'null', 'undefined'].includes(kind))
  )
}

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
