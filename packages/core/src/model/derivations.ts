import type { Struct } from './model.ts'
import type { DeriveTag, PlacedTag } from './tags.ts'

/** One `@derive` line of a type. */
export interface Derivation extends DeriveTag {
  /** Where it is in `Struct.tags`. */
  key: string
  tag: PlacedTag
}

/** Each role has a key of its own, so that a type replaces its base's lines for that role alone. */
export function deriveKey(role: string): string {
  return `derive ${role}`
}

export function isDeriveKey(key: string): boolean {
  return key.startsWith('derive ')
}

/** The well-formed `@derive` lines of a type, inherited ones included. Any line of a role grants it. */
export function derivationsOf({ tags }: Pick<Struct, 'tags'>): Derivation[] {
  return [...tags].flatMap(([key, list]) =>
    list.flatMap((tag) => (tag.derive ? [{ ...tag.derive, key, tag }] : [])),
  )
}

/** What stands after the role's name, in one spelling. */
export function conditionOf({ path, whoPath, list }: DeriveTag): string {
  const [value, who] = [path.join('.'), ['who', ...whoPath].join('.')]
  return list === 'value' ? `${who} in ${value}` : `${value} ${list ? 'in' : '=='} ${who}`
}
