import { problem } from '../../diagnostics/problem.ts'
import { type Derivation, derivationsOf } from '../../model/derivations.ts'
import type { PlacedTag, Struct } from '../../model/model.ts'
import { ANY_ROW } from '../flow/sources.ts'
import type { Match } from './matches.ts'

/** The sources of each field that a struct shows. */
export type Copied = ReadonlyMap<string, Match[]>

/**
 * Gives a struct the `@derive` lines of the types that its fields came from. A line holds only if
 * a field has the value that it reads, from the same row as the fields that it speaks of. Any other
 * is kept as lost, so that its role is granted to nobody and still can't be claimed.
 *
 * `branches` has the same for each object that the struct stands for, where code builds several.
 */
export function withOwners(
  struct: Struct,
  copied: Copied,
  branches: () => Copied[] = () => [copied],
  members: Struct[] = [],
): Struct {
  const all = [...copied.values()].flat()
  const tags = new Map(struct.tags)
  const problems = [...struct.problems]
  for (const source of new Set(all.map((match) => match.struct))) {
    for (const line of derivationsOf(source)) {
      const { key, path, tag, role } = line
      const lines = tags.get(key) ?? []
      const isInherited = ({ group }: PlacedTag): boolean =>
        all.some((match) => match.struct.tags.get(key)?.some((one) => one.group === group))
      // A line that the struct declares itself takes the place of its sources'.
      if (!lines.every(isInherited)) continue
      const known = lines.find((one) => one.group === tag.group && one.start === tag.start)
      // In `A & B`, each of the members gets the other's line, and both are the same row.
      const isOfRow = !!known || members.includes(source)
      const heads = new Set(branches().flatMap((branch) => headOf(line, branch, isOfRow)))
      const [head] = heads.size === 1 && !line.lost ? heads : []
      const derive = {
        ...tag.derive!,
        ...(head ? { path: [head, ...path.slice(1)] } : { lost: true }),
      }
      const now = head === path[0] ? tag : { ...tag, derive }
      tags.set(key, known ? lines.map((one) => (one === known ? now : one)) : [...lines, now])
      const needing = !head && !line.lost && fieldFor(role, struct)
      if (needing) problems.push(problem('lost-owner', needing.place, struct.name, role, path[0]!))
    }
  }
  return { ...struct, tags, problems }
}

/** The field that a line must read in one object: `[]` if it has nothing of that type, and `[undefined]` if none will do. */
function headOf(
  { key, path: [head], tag }: Derivation,
  copied: Copied,
  isInherited: boolean,
): (string | undefined)[] {
  const hasLine = ({ struct }: Match): boolean =>
    struct.tags.get(key)?.some(({ group }) => group === tag.group) ?? false
  const ofLine = [...copied.values()].flat().filter(hasLine)
  if (ofLine.length === 0) return []
  // A default or a kept declaration is of no row in particular.
  const read = ofLine.filter(({ source }) => source && source.relation !== 'default')
  const valued = read.filter(({ source }) => source!.relation !== 'mention')
  const rows = new Set((valued.length > 0 ? valued : read).map(({ source }) => source!.row))
  if (rows.size > 1 || rows.has(ANY_ROW)) return [undefined]
  const isHead = (match: Match): boolean => hasLine(match) && match.field.name === head
  const same = copied.get(head!)?.filter(isHead)
  if (same?.some(({ source }) => read.length === 0 || (source && source.relation !== 'default')))
    return [head]
  // Under another name it must be the very value, and nothing else.
  const renamed = [...copied].find(([, matches]) => {
    const values = matches.filter(
      ({ source, struct, field }) =>
        (source?.relation === 'copy' || source?.relation === 'part') &&
        struct.fields.includes(field),
    )
    return (
      values.length > 0 &&
      values.every((match) => isHead(match) && match.source!.relation === 'copy')
    )
  })
  // `Pick<User, 'email'>` doesn't show the id, which the value may still have.
  const isWholeRow = read.every(({ source }) => !source!.isRead)
  const isOnRow = !same && isWholeRow && isInherited
  return [renamed?.[0] ?? (isOnRow ? head : undefined)]
}

function fieldFor(role: string, { fields }: Struct): Struct['fields'][number] | undefined {
  return fields.find(
    ({ visibility, rules }) =>
      visibility === 'public' &&
      rules.some(
        (rule) =>
          rule.kind === 'pex' &&
          rule.grants.some((grant) => grant.role === role && grant.letters !== ''),
      ),
  )
}
