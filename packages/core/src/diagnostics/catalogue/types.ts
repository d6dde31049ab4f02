import type { Entry } from './entry.ts'

/** Types that can't be filtered. */
export const TYPES = {
  'unresolved-type': {
    message: (owner: string, reason: string) => `${owner} can't be resolved: ${reason}.`,
    mend: 'Import or declare the type, list it in "opaque", or tag the field @opaque.',
  },
  'unsupported-type': {
    message: (owner: string, reason: string) => `${owner} can't be followed: ${reason}.`,
    mend: 'Write the type out, list it in "opaque", or tag the field @opaque.',
  },
  'circular-type': {
    message: (owner: string, reason: string) => `${owner} can't be followed: ${reason}.`,
    mend: 'Break the circle. A type may hold itself in a field or a collection, but not be itself.',
  },
  'unbound-parameter': {
    message: (owner: string, reason: string) => `${owner} is not known at build time: ${reason}.`,
    mend: 'Call the macro with a concrete type, or tag the field @opaque.',
  },
  'foreign-class': {
    message: (owner: string, reason: string) => `${owner} can't be filtered: ${reason}.`,
    mend: 'List the class in "opaque", tag the field @opaque, or declare the fields that you need in a type of your own.',
  },
  'opaque-hides-rules': {
    message: (owner: string, reason: string) => `${owner} would pass unfiltered: ${reason}.`,
    mend: 'Declare the field as the tagged type, or as an array, Map or Set of it. To pass it unchecked, tag the field @opaque.',
  },
  'ambiguous-union': {
    message: (owner: string, reason: string) => `${owner} is ambiguous at run time: ${reason}.`,
    mend: 'Split the union into separate fields, or tag the field @opaque.',
  },
} satisfies Record<string, Entry>
