import type { Entry } from './entry.ts'

/** Rules on their way through the compiler. */
export const INFERRED = {
  'untraced-field': {
    message: (owner: string, reason: string) => `${owner} may have lost a rule: ${reason}.`,
    mend: 'Declare the field again with a rule of its own, as in Row & { /** @pex admin:r */ code: string }, or leave it out.',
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
