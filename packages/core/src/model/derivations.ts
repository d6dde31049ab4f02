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

export function roleOfKey(key: string): string {
  return key.slice(deriveKey('').length)
}

export function isDeriveKey(key: string): boolean {
  return key.startsWith('derive ')
}

/** The tags of several types that are taken as one. The first has its way, but all must grant a role. */
export function joinTags(all: readonly Struct['tags'][]): Struct['tags'] {
  const joined: Struct['tags'] = new Map()
  const join = (list: PlacedTag[], key: string): void => {
    const earlier = joined.get(key)
    if (!earlier) joined.set(key, list)
    else if (isDeriveKey(key)) {
      const added = list.filter(({ group }) => !earlier.some((tag) => tag.group === group))
      joined.set(key, [...earlier, ...added])
    }
  }
  for (const tags of all) tags.forEach(join)
  return joined
}

/** The well-formed `@derive` lines of a type, inherited ones included. */
export function derivationsOf({ tags }: Pick<Struct, 'tags'>): Derivation[] {
  const lines: Derivation[] = []
  tags.forEach((list, key) => {
    for (const tag of list) if (tag.derive) lines.push({ key, tag, ...tag.derive })
  })
  return lines
}

/** What stands after the role's name, in one spelling. */
export function conditionOf({ path, whoPath, list }: DeriveTag): string {
  const [value, who] = [path.join('.'), ['who', ...whoPath].join('.')]
  return list === 'value' ? `${who} in ${value}` : `${value} ${list ? 'in' : '=='} ${who}`
}
