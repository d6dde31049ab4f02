import { flatNames, namesByTag } from '@fieldtags/core/check/struct-tags'
import { structOf } from '@fieldtags/core/check/structs'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
import { quote } from '@fieldtags/core/emit/code'
import type { DeclaredType } from '@fieldtags/core/expand/survey'

/** The constants that `structTags<[…]>({ flat: true })` has, as a module. */
export function tagsModule(
  types: DeclaredType[],
  tags: readonly string[],
  problems: Problem[],
): string {
  const named = types.flatMap((type) => {
    const struct = structOf(type, problems)
    const { naming } = type.resolver.workspace
    return struct
      ? [
          {
            name: type.binding.declaration.name,
            fields: namesByTag(struct, tags, naming, problems),
          },
        ]
      : []
  })
  const lines = [...flatNames(named, problems)].map(
    ([name, value]) => `export const ${name} = ${quote(value)};`,
  )
  return lines.join('\n') || 'export {};'
}
