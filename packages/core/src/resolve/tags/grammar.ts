import type { Tag } from '../../read/outline.ts'
import { ROLE_NAME } from '../../settings.ts'
import type { RuleBody } from '../../model/model.ts'
import { type AccessorTag, actionsOf, itemsOf, type JsonTag } from '../../model/tags.ts'

export { hasProse, parseParameters } from '../../model/tags.ts'

/** A tag's value in its parts, or what is wrong with it, worded to follow the tag's name. */
export type Parsed<T> = { value: T } | { fault: string }

const quote = JSON.stringify

export function parsePex(value: string): Parsed<RuleBody> {
  const grants: { role: string; letters: string }[] = []
  const named = new Set<string>()
  for (const item of itemsOf(value)) {
    const [role = '', letters, extra] = item.split(':').map((part) => part.trim())
    if (
      letters === undefined ||
      extra !== undefined ||
      !(role === '*' || role === '**' || ROLE_NAME.test(role))
    ) {
      return { fault: `needs role:letters, as in admin:rw, but has ${quote(item)}` }
    }
    if (!/^[rcuw]*$/.test(letters) || new Set(letters).size < letters.length) {
      return { fault: `takes only the letters r, c, u and w, each once, but has ${quote(letters)}` }
    }
    if (named.has(role)) return { fault: `names ${quote(role)} twice` }
    named.add(role)
    grants.push({ role, letters })
  }
  const least = grants.find(({ role }) => role === '**')?.letters ?? ''
  const below = grants.find(({ letters }) =>
    actionsOf(least).some((action) => !actionsOf(letters).includes(action)),
  )
  if (below)
    return {
      fault: `gives ${quote(below.role)} less than the ${quote(least)} that ** gives every caller`,
    }
  return { value: { kind: 'pex', grants } }
}

export function parseAccess(value: string): Parsed<RuleBody> {
  const paired = value.length > 0 && value.replace(/[r-][wcup-]/gy, '') === ''
  if (paired) return { value: { kind: 'access', groups: value } }
  return {
    fault: `needs two characters for each role, r or - and then w, c, u, p or -, but has ${quote(value)}`,
  }
}

export function isJsdocAccess({ value }: Tag): boolean {
  return /^(?:private|public|protected|package)(?:\s|$)/.test(value)
}

export function parseRoles(value: string): Parsed<string[]> {
  const roles = itemsOf(value)
  if (roles.every((role) => ROLE_NAME.test(role)) && new Set(roles).size === roles.length)
    return { value: roles }
  return { fault: `needs distinct names with commas between them, but has ${quote(value)}` }
}

const JSON_OPTIONS = ['omitempty', 'omitzero', 'string', '']

export function parseJson(value: string): Parsed<JsonTag> {
  const skip = value === '-'
  const [name = '', ...options] = skip ? [] : itemsOf(value)
  if (value === '') return { fault: 'needs a name, ",omitempty" or "-"' }
  if (name.includes('\uFFFD')) return { fault: 'has a character that is not UTF-8' }
  const unknown = options.find((option) => !JSON_OPTIONS.includes(option))
  if (unknown !== undefined) {
    return {
      fault: `takes only omitempty, omitzero and string after the name, but has ${quote(unknown)}`,
    }
  }
  return {
    value: {
      name,
      omitEmpty: options.includes('omitempty'),
      omitZero: options.includes('omitzero'),
      quoted: options.includes('string'),
      skip,
    },
  }
}

export function parseAccessor(value: string): Parsed<AccessorTag> {
  const wanted: AccessorTag = { getter: false, setter: false }
  if (value === '-') return { value: wanted }
  const seen = new Set<string>()
  for (const item of itemsOf(value)) {
    const [, kind, name] =
      /^([gs]etter)(?:\s*[:=]\s*([\p{ID_Start}$_][\p{ID_Continue}$]*))?$/u.exec(item) ?? []
    if (!kind || seen.has(kind)) {
      return {
        fault: `takes getter, setter, getter:Name, setter=false or -, each once, but has ${quote(item)}`,
      }
    }
    seen.add(kind)
    wanted[kind as keyof AccessorTag] = name === 'false' ? false : !name || name === 'true' || name
  }
  return { value: wanted }
}
