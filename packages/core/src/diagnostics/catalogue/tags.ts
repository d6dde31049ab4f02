import type { Entry } from './entry.ts'

const quote = JSON.stringify

/** How tags are written, and where they stand. */
export const TAGS = {
  'malformed-tag': {
    message: (tag: string, reason: string) => `@${tag} ${reason}.`,
    mend: 'Correct the value, and put any prose before the tag or on a line of its own.',
  },
  'duplicate-tag': {
    message: (tag: string, owner: string) => `${quote(owner)} has @${tag} twice.`,
    mend: 'Keep one, with a list if you need several values.',
  },
  'stray-tag': {
    message: (tag: string) => `@${tag} belongs to no field or object type here.`,
    mend: 'Put it above the field or type that it is for, or at the end of the line of that field.',
  },
  'misspelt-tag': {
    message: (written: string, tag: string) =>
      `This looks meant as @${tag}, but would be ignored: ${written}`,
    mend: 'Check the spelling, and write it as @name value or as name:"value".',
  },
  'lost-tag': {
    message: (tag: string, reason: string) =>
      `tsc would leave this @${tag} out of the declaration file, because ${reason}.`,
    mend: 'Use a /** */ comment on a line above the field and its decorators, with "removeComments" off. If no other package imports this one, make it "private", with no "main", "types" or "exports".',
  },
  'jsdoc-access': {
    message: (value: string, field: string) =>
      `"@access ${value}" on ${quote(field)} is JSDoc's own tag, and no permission rule.`,
    mend: 'Add a rule such as @pex admin:rw beside it.',
  },
} satisfies Record<string, Entry>
