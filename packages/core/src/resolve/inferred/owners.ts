import { derivationsOf } from '../../model/derivations.ts'
import type { Struct } from '../../model/model.ts'
import type { Match } from './mentions.ts'

/**
 * Gives a struct the `@derive` lines of the types that its fields came from. A line holds only if
 * the field that it reads came from the same row under the same name. Any other is kept as lost,
 * so that its role is granted to nobody and still can't be claimed.
 *
 * `copied` has the sources of each field that the struct shows.
 */
export function withOwners(struct: Struct, copied: ReadonlyMap<string, Match[]>): Struct {
  const all = [...copied.values()].flat()
  const tags = new Map(struct.tags)
  for (const source of new Set(all.map((match) => match.struct))) {
    for (const { key, path, tag } of derivationsOf(source)) {
      const hasLine = ({ struct: one }: Match): boolean =>
        one.tags.get(key)?.some(({ group }) => group === tag.group) ?? false
      const lines = tags.get(key) ?? []
      const isLine = (one: (typeof lines)[number]): boolean =>
        one.group === tag.group && one.start === tag.start
      // A line that the struct declares itself takes the place of its sources'.
      if (
        lines.some(
          ({ group }) =>
            !all.some((match) => match.struct.tags.get(key)?.some((one) => one.group === group)),
        )
      )
        continue
      const heads = copied.get(path[0]!)
      const rows = new Set(all.filter(hasLine).map(({ row }) => row))
      const holds = heads
        ? rows.size === 1 && heads.some((match) => hasLine(match) && match.field.name === path[0])
        : lines.some(isLine)
      const line = holds ? tag : { ...tag, derive: { ...tag.derive!, lost: true } }
      const known = lines.find(isLine)
      if (!known) tags.set(key, [...lines, line])
      else if (!holds)
        tags.set(
          key,
          lines.map((one) => (one === known ? line : one)),
        )
    }
  }
  return { ...struct, tags }
}
