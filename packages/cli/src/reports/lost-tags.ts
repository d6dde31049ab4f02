import { placeIn, type Problem, problem } from '@fieldtags/core/diagnostics/problem'
import type { Resolvers } from '@fieldtags/core/expand/calls'
import { isInSchema, tagKey } from '@fieldtags/core/resolve/inferred/carried'
import { Subjects } from '@fieldtags/core/resolve/inferred/subject'
import { GUARDED } from '@fieldtags/core/resolve/tags/tag-names'
import type { Mark, Tag } from '@fieldtags/core/read/outline'

/** The tags in the entry file's object literals that must count for something. */
export function literalTags(resolvers: Resolvers): { mark: Mark; tag: Tag }[] {
  const { workspace, tags } = resolvers.with()
  const names = tags.namesIn(workspace.entry)
  return workspace.entry.outline.marks
    .filter(({ role }) => role === 'property')
    .flatMap((mark) => mark.tags.map((tag) => ({ mark, tag })))
    .filter(
      ({ tag }) =>
        GUARDED.includes(names.get(tag.name)!) &&
        !/^(?:private|public|protected|package)\b/.test(tag.value),
    )
}

/**
 * What is wrong with the tags in the entry file's object literals. `isCarried` tells whether a call
 * or a declared type reaches a tag, and `isSpread` whether any file spreads a constant into another.
 */
export function literalProblems(
  resolvers: Resolvers,
  isCarried: (key: string) => boolean,
  isSpread: (name: string) => boolean,
): Problem[] {
  const resolver = resolvers.with()
  const { entry } = resolver.workspace
  const problems = entry.outline.marks
    .filter(({ role }) => role === 'property' || role === 'constant')
    .flatMap(({ start, role, tags }) => {
      const name = /^['"]?([^\s'":,=(]*)/.exec(entry.text.slice(start, start + 80))![1]!
      const holder = {
        name,
        kind: role === 'property' ? 'field' : 'type',
        published: false,
      } as const
      return resolver.tags.sort(tags, entry, holder).problems
    })
  const constants = entry.outline.scopes[0]!.declarations.flatMap((found) =>
    found.kind === 'const' && found.value && found.value.kind !== 'code'
      ? [{ ...found.value, name: found.name }]
      : [],
  )
  // Starting the compiler is also what checks the tags on constants, and which survive in declarations.
  const first = entry.outline.marks.find(({ start }) =>
    resolver.tags.hasOwnIn(entry, { start, end: start + 1 }),
  )
  if (first) Subjects.of(resolver).inference(placeIn(entry, first.tags[0]!))

  for (const { mark, tag } of literalTags(resolvers)) {
    const place = placeIn(entry, tag)
    const constant = constants.find(({ start, end }) => start < mark.start && mark.start < end)
    if (isCarried(tagKey(entry.path, tag)) || (constant && isSpread(constant.name))) continue
    const inference = Subjects.of(resolver).inference(place)
    if ('reason' in inference || !isInSchema(mark, inference))
      problems.push(problem('stray-tag', place, tag.name))
  }
  return problems
}
