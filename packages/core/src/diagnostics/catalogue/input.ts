import type { Entry } from './entry.ts'

/** Files, modules and settings that can't be read. */
export const INPUT = {
  'syntax-error': {
    message: (reason: string) => reason,
    mend: 'Correct the syntax.',
  },
  'unsupported-encoding': {
    message: () => 'The file looks like UTF-16 without a byte-order mark.',
    mend: 'Save it as UTF-8.',
  },
  'limit-exceeded': {
    message: (what: string, limit: number) => `${what} passes the limit of ${limit}.`,
    mend: 'Split the file or simplify the type. A generic must not wrap its own argument each time it recurs.',
  },
  'invalid-setting': {
    message: (reason: string) => reason,
    mend: 'Correct the plugin options, or the "fieldtags" key of package.json.',
  },
} satisfies Record<string, Entry>
