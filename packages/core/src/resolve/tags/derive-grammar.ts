import type { DeriveTag } from '../../model/tags.ts'
import type { Tag } from '../../read/outline.ts'
import { ROLE_NAME } from '../../settings.ts'
import type { Parsed } from './grammar.ts'

const PATH = /^[\p{L}\p{M}\p{N}_$-]+(?:\.[\p{L}\p{M}\p{N}_$-]+)*$/u

/** Other tools have a `@derive` too, as in `@derive(Debug)` or `@derive Clone, serde::Serialize`. */
export function isDerivation({ value, spelling }: Tag): boolean {
  return spelling !== 'loose' && (/^[^\s:：(,]+\s*[:：](?!:)/.test(value) || /\bwho\./.test(value))
}

/** Whether the value of a tag under another name is plainly a condition, and no prose. */
export function looksLikeDerivation(value: string): boolean {
  return /\bwho\.[\p{L}_$]/u.test(value) || /^[^\s:]+\s*:\s*[^\s=]+\s*==/.test(value)
}

export function parseDerive(value: string): Parsed<DeriveTag> {
  const colon = value.indexOf(':')
  const role = value.slice(0, Math.max(0, colon)).trim()
  const words = value.slice(colon + 1).replace('==', ' == ')
  const [left = '', operator, right = '', extra] = words.trim().split(/\s+/)
  const isWhole = ROLE_NAME.test(role) && PATH.test(left) && PATH.test(right) && !extra
  if (!isWhole || (operator !== '==' && operator !== 'in')) {
    return {
      fault: `needs a role and two paths with == or in between them, as in owner: authorId == who.id, but has ${JSON.stringify(value)}`,
    }
  }
  const [first, second] = [left.split('.'), right.split('.')]
  const whoIsFirst = first[0] === 'who'
  const [[head, ...whoPath], path] = whoIsFirst ? [first, second] : [second, first]
  if (head !== 'who' || whoPath.length === 0 || path[0] === 'who')
    return { fault: 'needs a field on one side, and a path such as who.id on the other' }
  const list = operator === 'in' ? (whoIsFirst ? 'value' : 'who') : undefined
  return { value: { role, path, whoPath, list } }
}
