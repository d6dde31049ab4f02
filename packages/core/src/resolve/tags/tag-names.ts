import { distance } from 'fastest-levenshtein'
import type { Tag } from '../../read/outline.ts'
import { looksLikeRule } from '../../read/tags.ts'
import { OWN_TAGS, type OwnTag, type Settings } from '../../settings.ts'
import type { SourceFile } from '../../sources.ts'
import { isDerivation, looksLikeDerivation } from './derive-grammar.ts'
import type { Workspace } from '../modules/workspace.ts'

/** Which of our tags each written name stands for in one file. */
export type TagNames = ReadonlyMap<string, OwnTag>

/** Ignoring one of these by mistake would open a field, or drop an accessor. */
export const GUARDED: readonly OwnTag[] = ['pex', 'access', 'accessor']

export function tagNamesOf(file: SourceFile, workspace: Workspace): TagNames {
  const theirs = workspace.settingsOf(file).tagNames
  const ours = workspace.overrides.tagNames ?? workspace.settingsOf(workspace.entry).tagNames
  // Another package's tags count under its own names, whatever we call them. If it has none, both do.
  const renamings = workspace.inEntryPackage(file) ? [ours] : theirs ? [theirs] : [undefined, ours]
  // In an object, since a remembered Map is taken for a table that is filled from files.
  return workspace.sources.remember(`tags ${JSON.stringify(renamings)}`, () => ({
    names: namesUnder(renamings),
  })).names
}

function namesUnder(renamings: Settings['tagNames'][]): TagNames {
  return new Map(
    renamings
      .flatMap((renamed) => OWN_TAGS.map((tag) => [renamed?.[tag] ?? tag, tag] as const))
      .filter(
        ([name, tag], _, all) =>
          tag !== 'derive' || !all.some(([same, other]) => same === name && other !== tag),
      ),
  )
}

/** Which of our tags this is, if any. */
export function ownTagOf(tag: Tag, names: TagNames): OwnTag | undefined {
  const own = tag.spelling === 'loose' ? undefined : names.get(tag.name)
  return own === 'derive' && !isDerivation(tag) ? undefined : own
}

const intentions = new WeakMap<TagNames, Map<string, string | undefined>>()

/** The name of the tag of ours that an unrecognised one was probably meant to be. */
export function intendedName(tag: Tag, names: TagNames): string | undefined {
  // Each grant of a rule reads as a loose tag, so the same few come by for every field.
  let known = intentions.get(names)
  if (!known) intentions.set(names, (known = new Map()))
  const key = `${tag.spelling} ${tag.opensLine} ${tag.name} ${tag.value}`
  if (!known.has(key)) known.set(key, guessName(tag, names))
  return known.get(key)
}

function guessName(tag: Tag, names: TagNames): string | undefined {
  const written = tag.name.toLowerCase()
  const ruleLike = looksLikeRule(tag.value)
  for (const [name, own] of names) {
    const same = written === name.toLowerCase()
    if (own === 'derive') {
      const isNear =
        written === own || distance(written, name.toLowerCase()) <= (name.length > 4 ? 2 : 1)
      if (isNear && looksLikeDerivation(tag.value)) return name
      continue
    }
    if (!GUARDED.includes(own)) {
      if (own === 'json' && same && (tag.value.startsWith('-') || (tag.name === name && !ruleLike)))
        return name
      continue
    }
    // "Access levels:" is prose. Only for @pex does a role without letters make a rule.
    if (own !== 'pex' && tag.spelling === 'loose' && /^[^:]+:\s*$/.test(tag.value)) continue
    // After a renaming, the standard name would be ignored too.
    if (written === own && !same && ruleLike) return name
    if (same && (ruleLike || tag.opensLine || (own === 'pex' && tag.spelling !== 'loose')))
      return name
    const edits = isSwap(written, name) ? 1 : distance(written, name.toLowerCase())
    // One edit from a short name is often a real word (@hex), so there the value must be a rule.
    const telling = ruleLike || (tag.opensLine && (name.length > 4 || written.startsWith(name)))
    if (edits === 1 && telling) return name
    if (edits === 2 && name.length > 4 && ruleLike && tag.spelling !== 'loose') return name
  }
  return undefined
}

function isSwap(a: string, b: string): boolean {
  const at = [...a].findIndex((letter, position) => letter !== b[position])
  return at >= 0 && a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2) === b
}
