import { asTuple, type Field, membersOf, type Rule, type Type } from './model.ts'

/** Whether a member could come out, as far as its declaration says. Its type is not looked at. */
export function isDeclaredData({ visibility, form, tags }: Field): boolean {
  if (visibility !== 'public' || form === 'method') return false
  return form !== 'getter' || ['pex', 'access', 'json'].some((name) => tags.has(name))
}

/** Whether its tags keep a field from every role, whatever the roles and the settings are. */
export function isUnusable(field: Field): boolean {
  return isOffWire(field) || field.rules.some(grantsNothing)
}

function grantsNothing(rule: Rule): boolean {
  if (rule.kind === 'pex') return rule.grants.every(({ letters }) => letters === '')
  return rule.kind === 'access' && /^-+$/.test(rule.groups)
}

/** `@json -` */
export function isOffWire({ tags }: Field): boolean {
  return tags.get('json')?.[0]?.json?.skip ?? false
}

/** Whether a rule stands on the field itself, here or where it is inherited from, and not just on its type. */
export function hasOwnRule({ rules }: Field): boolean {
  return rules.some((rule) => rule.kind !== 'untagged' && !rule.onType)
}

/** Whether a field may have lost a rule, and nothing makes up for that. */
export function isUntraced(field: Field): boolean {
  return field.untraced !== undefined && !hasOwnRule(field) && !isOffWire(field)
}

/** Whether a member that is declared as data holds none. With a rule of its own, only a function counts. */
export function holdsNoData(field: Field): boolean {
  if (field.tags.has('opaque')) return false
  const type = field.type.get()
  return hasOwnRule(field) ? isOnly(type, ({ kind }) => kind === 'function') : isNoData(type, 0)
}

function isNoData(type: Type, depth: number): boolean {
  return isOnly(type, (member) => {
    if (member.kind === 'function') return true
    if (member.kind === 'invalid') return member.noData ?? false
    const list = asTuple(member)
    const items = list
      ? [...list.elements.map((element) => element.type), ...(list.rest ? [list.rest] : [])]
      : member.kind === 'set'
        ? [member.element]
        : member.kind === 'map'
          ? [member.value]
          : []
    // A list can hold itself.
    return depth < 4 && items.length > 0 && items.every((item) => isNoData(item.get(), depth + 1))
  })
}

function isOnly(type: Type, test: (member: Type) => boolean): boolean {
  const present = membersOf(type).filter(
    ({ kind }) => kind !== 'null' && kind !== 'undefined' && kind !== 'unloaded',
  )
  return present.length > 0 && present.every(test)
}

/** Whether code outside the class sees a member. An augmented one is public, though it stays in. */
export function isPublic(visibility: Field['visibility']): boolean {
  return visibility === 'public' || visibility === 'augmented'
}
