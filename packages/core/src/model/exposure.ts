import type { Field, Rule } from './model.ts'

/** Whether a member could come out, as far as its declaration says. Its type is not looked at. */
export function isDeclaredData({ visibility, form, tags }: Field): boolean {
  if (visibility !== 'public' || form === 'method') return false
  return form !== 'getter' || ['pex', 'access', 'json'].some((name) => tags.has(name))
}

/** Whether its tags keep a field from every role, whatever the roles and the settings are. */
export function isUnusable({ tags, rules }: Field): boolean {
  return tags.get('json')?.[0]?.value === '-' || rules.some(grantsNothing)
}

function grantsNothing(rule: Rule): boolean {
  if (rule.kind === 'pex') return rule.grants.every(({ letters }) => letters === '')
  return rule.kind === 'access' && /^-+$/.test(rule.groups)
}
