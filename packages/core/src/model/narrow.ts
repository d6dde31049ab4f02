import { intersect } from './intersect.ts'
import { asTuple, type Field, membersOf, type Ref, type Type } from './model.ts'
import { reachesRules } from './reach.ts'
import { LazyRef, type Refs } from './refs.ts'

/**
 * The type of a field that is declared again. Its values are still of the earlier type, so a new
 * type that only looks like that one, or is `any`, doesn't shed the rules inside it.
 */
export function narrowed(earlier: Field, field: Field, refs: Refs): Ref {
  return new LazyRef(() => {
    const [before, now] = [earlier.type, field.type]
    if (before.id === now.id) return now
    return refs.make('narrowed', [before, now], field.place, () => {
      const keeps = descends(now.get(), before.get(), 0) || !reachesRules([before.get()])
      return keeps ? now.get() : intersect([now.get(), before.get()], field.place, refs)
    })
  })
}

/** Whether every object type in `type` is, or inherits from, one in the same place in `base`. */
function descends(type: Type, base: Type, depth: number): boolean {
  const inside = (a: Ref, b: Ref): boolean =>
    a.id === b.id || (depth < 8 && descends(a.get(), b.get(), depth + 1))
  return membersOf(type).every(
    (member) =>
      ['primitive', 'null', 'undefined', 'unloaded', 'opaque', 'invalid'].includes(member.kind) ||
      membersOf(base).some((other) => {
        if (member === other) return true
        if (member.kind === 'struct')
          return other.kind === 'struct' && member.ancestors.includes(other)
        if (member.kind === 'map') return other.kind === 'map' && inside(member.value, other.value)
        if (member.kind === 'set')
          return other.kind === 'set' && inside(member.element, other.element)
        const [list, earlier] = [asTuple(member), asTuple(other)]
        if (!list || !earlier) return false
        const items = [...list.elements.map((one) => one.type), ...(list.rest ? [list.rest] : [])]
        return items.every((item, at) =>
          inside(item, earlier.elements[at]?.type ?? earlier.rest ?? item),
        )
      }),
  )
}
