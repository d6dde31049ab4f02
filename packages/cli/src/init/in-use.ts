import { FieldtagsError, mayUseMacros } from '@fieldtags/core'
import type { Tag } from '@fieldtags/core/read/outline'
import { readTags } from '@fieldtags/core/read/tags'
import { parseAccess } from '@fieldtags/core/resolve/tags/grammar'
import { ownTagOf, type TagNames, tagNamesOf } from '@fieldtags/core/resolve/tags/tag-names'
import { join } from 'pathe'
import type { Scan } from '../scan.ts'

/** A file that shows that fieldtags is in use, and what it has. */
export interface Use {
  path: string
  what: 'a macro' | 'a permission tag'
}

/** The first source or Prisma schema with a macro or a rule. Tags count alone, since `generate` needs no macro. */
export function firstUse(scan: Scan, root: string): Use | undefined {
  for (const { path, text } of scan.visitTagged()) {
    const what = useIn(scan, path, text)
    if (what) return { path, what }
  }
  const { host } = scan.project
  const path = host.prismaFiles!(root).find((schema) => {
    const text = host.readFile(schema) ?? ''
    const tags = [...text.matchAll(/\/\/\/.*/g)].flatMap(
      ({ 0: line, index }) => readTags(text, [{ start: index, end: index + line.length }]).tags,
    )
    return scan.project.inspect(
      join(root, 'schema.ts'),
      (workspace) => hasRule(tags, tagNamesOf(workspace.entry, workspace)),
      '',
    )
  })
  return path === undefined ? undefined : { path, what: 'a permission tag' }
}

function useIn(scan: Scan, path: string, text: string): Use['what'] | undefined {
  try {
    return scan.inspect(path, (workspace) => {
      const { macroImports, uses, marks, strays } = workspace.entry.outline
      if (macroImports.length + uses.length > 0) return 'a macro'
      const tags = [...marks.flatMap((mark) => mark.tags), ...strays]
      return hasRule(tags, tagNamesOf(workspace.entry, workspace)) ? 'a permission tag' : undefined
    })
  } catch (error) {
    if (!(error instanceof FieldtagsError)) throw error
    // The file doesn't parse, so only its words are left to go by.
    return mayUseMacros(text) ? 'a macro' : /@pex\s/.test(text) ? 'a permission tag' : undefined
  }
}

/** Comments on routes say `@access Private` and `@roles admin`, and neither is a rule. */
function hasRule(tags: Tag[], names: TagNames): boolean {
  return tags.some((tag) => {
    const own = ownTagOf(tag, names)
    if (own === 'access') return 'value' in parseAccess(tag.value)
    return own === 'derive' || (own === 'pex' && (tag.opensLine || tag.value.includes(':')))
  })
}
