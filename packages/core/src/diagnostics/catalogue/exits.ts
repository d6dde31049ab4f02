import type { Entry } from './entry.ts'

const quote = JSON.stringify
const MOST_NAMED = 3

/** `"a", "b" and 2 more` */
function listed(names: string[]): string {
  const shown = names.slice(0, MOST_NAMED).map((name) => quote(name))
  const all = names.length > MOST_NAMED ? [...shown, `${names.length - MOST_NAMED} more`] : shown
  return all.length > 1 ? `${all.slice(0, -1).join(', ')} and ${all.at(-1)}` : all[0]!
}

const fieldOf = (field: string, type: string): string => quote(field) + (type ? ` of ${type}` : '')

/** What the search for exits finds. The setting `unfiltered` can make them errors. */
export const EXITS = {
  'unfiltered-read': {
    message: (field: string, type: string, path: string, others: string[]) =>
      `${fieldOf(field, type)} leaves unfiltered${path ? `, as ${quote(path)}` : ''}.` +
      (others.length > 0 ? ` So ${others.length > 1 ? 'do' : 'does'} ${listed(others)}.` : ''),
    mend: 'Send what "extract" or "stringify" makes of it.',
    severity: 'warning',
  },
  'unfiltered-write': {
    message: (field: string, type: string, others: string[]) =>
      `Request data can set ${fieldOf(field, type)}, which not every caller may write.` +
      (others.length > 0 ? ` It can also set ${listed(others)}.` : ''),
    mend: 'Write what "accept" or "patch" makes of it.',
    severity: 'warning',
  },
  'dropped-rule': {
    message: (field: string, type: string, target: string, holder: string | undefined) =>
      `${fieldOf(field, type)} loses its rule in ${fieldOf(target, holder ?? '')}, which has none.`,
    mend: 'Give that field a rule.',
    severity: 'warning',
  },
} satisfies Record<string, Entry>
