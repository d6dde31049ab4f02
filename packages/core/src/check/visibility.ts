import { type Field, membersOf } from '../model/model.ts'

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
