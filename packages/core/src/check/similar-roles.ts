import { distance } from 'fastest-levenshtein'
import { type Problem, problem } from '../diagnostics/problem.ts'
import type { TagRule } from '../model/model.ts'
import { placeOfRole } from './rules.ts'

/** Shorter names, such as `dev` and `dep`, are one letter apart by chance. */
const SHORTEST = 4
/** What tells the roles of a series apart: `tier1`, `team-a`, `teamB`. */
const SERIAL = /\d+|(?<=[-_.])\p{L}$|(?<=\p{Ll})\p{Lu}$/gu

/**
 * Warns of a role that is one slip away from another, as `admn` is from `admin`. `rules` are tags
 * for which no roles are declared, so nothing else would catch it. `known` roles are never the slip.
 */
export function similarRoles(rules: Iterable<TagRule>, known: Iterable<string>): Problem[] {
  const mentions = new Map<string, Map<string, TagRule>>()
  for (const rule of rules) {
    for (const { role } of rule.kind === 'pex' ? rule.grants : []) {
      if (role.startsWith('*')) continue
      if (!mentions.has(role)) mentions.set(role, new Map())
      // A tag comes by again for each type that inherits it.
      mentions.get(role)!.set(`${rule.tag.file.path} ${rule.tag.start}`, rule)
    }
  }
  const certain = new Set(known)
  // The likeliest spelling first: the one in more tags, then the longer, since slips drop letters.
  const ranked = [...mentions.keys()]
    .filter((role) => !certain.has(role))
    .sort((a, b) => mentions.get(b)!.size - mentions.get(a)!.size || b.length - a.length)
  return ranked.flatMap((role) => {
    const meant = [...certain].find((other) => isSlip(role, other))
    if (meant === undefined) certain.add(role)
    return meant === undefined
      ? []
      : [...mentions.get(role)!.values()].map((rule) =>
          problem('similar-role', placeOfRole(rule, role), role, meant),
        )
  })
}

/** Whether two names differ by case alone, by one letter, or by two neighbours that changed places. */
function isSlip(written: string, other: string): boolean {
  const [a, b] = [written.toLowerCase(), other.toLowerCase()]
  if (a === b) return true
  if (Math.max(a.length, b.length) < SHORTEST || distance(a, b) > 2) return false
  if (written.replace(SERIAL, '') === other.replace(SERIAL, '')) return false
  if (a.length !== b.length) return distance(a, b) === 1
  const at = a.split('').findIndex((letter, position) => letter !== b[position])
  const swapped = a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2)
  // Another first letter makes another word: `reader` and `leader`.
  return swapped === b || (at > 0 && distance(a, b) === 1)
}
