import { isDeclaredData, isUnusable } from '../../model/exposure.ts'
import { type Field, type Invalid, invalid, membersOf, type Type } from '../../model/model.ts'
import { lostArgument, refsIn } from '../../model/reach.ts'
import type { SourceFile } from '../../sources.ts'
import { isPrismaClient } from '../adapters/prisma/client.ts'

/** A package's class can be an ORM's wrapper, which only the compiler's way knows. */
const MENDABLE: Invalid['code'][] = [
  'unsupported-type',
  'unresolved-type',
  'circular-type',
  'foreign-class',
]

/** The first thing that the fast way can't follow and the compiler might. With `deep`, fields' types count too. */
export function obstacleIn(root: Type, deep: boolean): Invalid | undefined {
  const follows = (field: Field): boolean =>
    deep && isDeclaredData(field) && !isUnusable(field) && !field.tags.has('opaque')
  const seen = new Set(membersOf(root))
  for (const type of seen) {
    const found = obstacleAt(type)
    if (found) return found
    if (type.kind === 'opaque' || type.kind === 'invalid') continue
    for (const ref of refsIn(type, follows)) for (const part of membersOf(ref.get())) seen.add(part)
  }
  return undefined
}

function obstacleAt(type: Type): Invalid | undefined {
  if (type.kind === 'opaque') return lostArgument(type)
  if (type.kind === 'invalid')
    return !type.noData && MENDABLE.includes(type.code) ? type : undefined
  if (type.kind !== 'struct') return undefined
  const files = new Map<SourceFile, Field['place']>()
  for (const { place } of type.fields) files.set(place.file, place)
  const generated = [...files.values()].find(({ file }) => isPrismaClient(file.text))
  if (generated && type.gaps.length === 0) {
    // Prisma copies only some of a schema's tags into its types.
    const reason = `${type.name} has its rules from a Prisma schema`
    type.gaps = [invalid('unsupported-type', generated, reason)]
  }
  return type.gaps.find(obstacleAt)
}
