import { FieldtagsError } from '@fieldtags/core'
import { describeName, describeStruct, type StructInfo } from '@fieldtags/core/check/struct-info'
import { namesByTag } from '@fieldtags/core/check/struct-tags'
import { structOf } from '@fieldtags/core/check/structs'
import { isError, type Problem } from '@fieldtags/core/diagnostics/problem'
import type { DeclaredType } from '@fieldtags/core/expand/survey'
import { membersOf } from '@fieldtags/core/model/model'
import { enumMembers } from '@fieldtags/core/resolve/written/enums'
import { Scan } from '../scan.ts'

export interface FindOptions {
  /** The names of the types. Default: every object type, string alias and enum. */
  types?: readonly string[]
  /** The tag that each field's `tagged` and `tagValue` speak of. */
  tag?: string
}

/** Where a model was read from. It is a hidden property, so that models stay the same on every machine. */
export const ORIGIN = Symbol.for('fieldtags.origin')

export interface Origin {
  path: string
  name: string
}

/** The models of the types in files, folders or packages, by name. */
export async function findStructs(
  paths: string | readonly string[],
  options: FindOptions = {},
): Promise<Record<string, StructInfo>> {
  return modelsIn(new Scan(paths), options)
}

export function modelsIn(scan: Scan, { types, tag }: FindOptions): Record<string, StructInfo> {
  const problems: Problem[] = []
  const found = scan.mapTypes(types, (type, resolvers) => {
    const model = modelOf(type, tag, types !== undefined, problems)
    problems.push(...resolvers.strays.filter(({ ofRule }) => !ofRule))
    const origin: Origin = { path: type.binding.file.path, name: type.name }
    return model
      ? [[type.name, Object.defineProperty(model, ORIGIN, { value: origin })] as const]
      : []
  })
  if (problems.some(isError))
    throw new FieldtagsError(problems, process.cwd(), [...scan.dependencies])
  const models = new Map<string, StructInfo>()
  for (const [name, model] of found.flat())
    models.set(models.has(name) ? `${model.module}#${name}` : name, model)
  return Object.fromEntries(models)
}

/** A type that was `asked` for must be understood in full. In a listing, the others are left out. */
function modelOf(
  declared: DeclaredType,
  tag: string | undefined,
  asked: boolean,
  problems: Problem[],
): StructInfo | undefined {
  const { binding, resolver } = declared
  const named = describeName(binding.declaration.name, binding.file, binding, resolver.workspace)
  const type = declared.type.get()
  const members = membersOf(type)
  const strings =
    members.length > 0 &&
    members.every((member) => member.kind === 'primitive' && member.name === 'string')
  if (strings || named.kind === 'enum') {
    const values = members.flatMap((member) =>
      member.kind === 'primitive' && member.literal !== undefined
        ? [member.literal as string | number]
        : [],
    )
    if (named.kind !== 'enum') return { ...named, values }
    const { bindings } = resolver.lookup.path(binding, [named.name], 'type')
    return { ...named, values, members: enumMembers(bindings, resolver.constants) }
  }
  const struct = asked || type.kind === 'struct' ? structOf(declared, problems, !asked) : undefined
  if (struct && tag !== undefined) namesByTag(struct, [tag], resolver.workspace.naming, problems)
  return struct && describeStruct(struct, named, tag)
}
