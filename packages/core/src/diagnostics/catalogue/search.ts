import type { Entry } from './entry.ts'

/** What surrounds the search for exits: the comments that silence a finding, and what it couldn't follow. */
export const SEARCH = {
  'malformed-allow': {
    message: (fault: string) => `This fieldtags-allow ${fault}`,
    mend: 'Write it as in // fieldtags-allow unfiltered-read: the reason',
    severity: 'warning',
  },
  'unused-allow': {
    message: (code: string) => `There is no ${code} on the next line, so this silences nothing.`,
    mend: 'Remove it, or move it to the line before the finding.',
    severity: 'warning',
  },
  'unfollowed-exit': {
    message: () => "This value couldn't be followed, so it may hold a protected field.",
    mend: 'Read the code that makes it, or pass it through extract or accept.',
    severity: 'warning',
  },
} satisfies Record<string, Entry>
