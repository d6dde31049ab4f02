import { CALLS } from './catalogue/calls.ts'
import { EXITS } from './catalogue/exits.ts'
import { HOSTS } from './catalogue/hosts.ts'
import { INFERRED } from './catalogue/inferred.ts'
import { INPUT } from './catalogue/input.ts'
import { RULES } from './catalogue/rules.ts'
import { SEARCH } from './catalogue/search.ts'
import { TAGS } from './catalogue/tags.ts'
import { TYPES } from './catalogue/types.ts'
import type { Entry } from './catalogue/entry.ts'

/** Every diagnostic. Codes are public: never rename or remove one. docs/diagnostics.md lists them. */
export const CATALOGUE = {
  ...INPUT,
  ...CALLS,
  ...TAGS,
  ...RULES,
  ...TYPES,
  ...HOSTS,
  ...INFERRED,
  ...EXITS,
  ...SEARCH,
}

export type Code = keyof typeof CATALOGUE
export type Details<C extends Code> = Parameters<(typeof CATALOGUE)[C]['message']>

export function entryOf(code: Code): Entry {
  return CATALOGUE[code]
}
