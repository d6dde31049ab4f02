import type { Entry } from './entry.ts'

/** Types that can't be filtered. No mend offers to let one pass, since what isn't followed may hold a rule. */
export const TYPES = {
  'unresolved-type': {
    message: (owner: string, reason: string) => `${owner} can't be resolved: ${reason}.`,
    mend: 'Import or declare the type.',
  },
  'unsupported-type': {
    message: (owner: string, reason: string) => `${owner} can't be followed: ${reason}.`,
    mend: 'Write the type out.',
  },
  'circular-type': {
    message: (owner: string, reason: string) => `${owner} can't be followed: ${reason}.`,
    mend: 'Break the circle. A type may hold itself in a field or a collection, but not be itself.',
  },
  'unbound-parameter': {
    message: (owner: string, reason: string) => `${owner} is not known at build time: ${reason}.`,
    mend: 'Call the macro with a concrete type.',
  },
  'foreign-class': {
    message: (owner: string, reason: string) => `${owner} can't be filtered: ${reason}.`,
    mend: 'Declare the fields that you need in a type of your own.',
  },
  'opaque-hides-rules': {
    message: (owner: string, reason: string) => `${owner} would pass unfiltered: ${reason}.`,
    mend: 'Declare the field as the tagged type, or as an array, Map or Set of it.',
  },
  'ambiguous-union': {
    message: (owner: string, reason: string) => `${owner} is ambiguous at run time: ${reason}.`,
    mend: 'Split the union into separate fields.',
  },
  'unfiltered-rules': {
    message: (field: string, type: string) =>
      `@opaque lets ${field} pass unfiltered, so the rules of ${type} don't hold in it.`,
    mend: 'Remove @opaque.',
    severity: 'warning',
  },
  'empty-type': {
    message: (owner: string) => `${owner} has no fields, so its objects come out empty.`,
    mend: 'Declare its fields.',
    severity: 'warning',
  },
  'untagged-getter': {
    message: (field: string) =>
      `The getter ${field} is named in Pick, but has no tag and stays in.`,
    mend: 'Give the getter a rule, or take its name out of Pick.',
    severity: 'warning',
  },
} satisfies Record<string, Entry>
