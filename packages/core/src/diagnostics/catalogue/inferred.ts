import type { Entry } from './entry.ts'

/** Rules on their way through the compiler. */
export const INFERRED = {
  'untraced-field': {
    message: (owner: string, reason: string) => `${owner} may have lost a rule: ${reason}.`,
    mend: 'Give the property a rule of its own: in the object literal that makes it, or as in Row & { /** @pex admin:r */ code: string }. Or leave it out.',
  },
  'lost-owner': {
    message: (type: string, role: string, path: string) =>
      `Nobody is ${JSON.stringify(role)} in ${type}, because no field holds ${JSON.stringify(path)} of the row that its other fields are from.`,
    mend: 'Select that field too, from the same row. It may have any name.',
    severity: 'warning',
  },
  'dropped-tag': {
    message: (tag: string) => `Prisma would drop this @${tag}, because it is in a plain comment.`,
    mend: 'Write the comment with three slashes: ///',
  },
  'stale-client': {
    message: (owner: string) =>
      `The generated Prisma client has other tags for ${owner} than the schema has.`,
    mend: 'Run "prisma generate".',
  },
  'compiler-differs': {
    message: (difference: string) => `fieldtags and the compiler disagree: ${difference}.`,
    mend: 'Import the type from the file that declares it, and check the "tsconfig" setting. If tsc accepts the project, please report this as our fault.',
  },
} satisfies Record<string, Entry>
