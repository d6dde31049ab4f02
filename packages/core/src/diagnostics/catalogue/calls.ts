import type { Entry } from './entry.ts'

const quote = JSON.stringify

/** Macro calls, and what accessors and constants ask of a type. */
export const CALLS = {
  'invalid-option': {
    message: (reason: string) => reason,
    mend: 'Correct the option, and write it as a literal or as a const that holds one.',
  },
  'macro-misuse': {
    message: (reason: string) => reason,
    mend: "Import macros from 'fieldtags/macro' in the file that calls them, and call them directly.",
  },
  'missing-type': {
    message: (macro: string) => `${macro}() needs exactly one type.`,
    mend: 'Give a type argument, pass a class, or make the call a statement of a static block.',
  },
  'not-an-object': {
    message: (type: string) => `${type} is not a class, an interface or an object type.`,
    mend: 'Name one type that has fields.',
  },
  'accessor-clash': {
    message: (name: string) => `The accessor ${quote(name)} clashes with another member.`,
    mend: 'Name it with getter:Name or setter:Name, or remove the other member.',
  },
  'readonly-setter': {
    message: (field: string) => `${quote(field)} is readonly, so it can't have a setter.`,
    mend: 'Ask for the getter alone, or drop "readonly".',
  },
  'private-name': {
    message: (field: string) => `Functions outside the class can't reach ${field}.`,
    mend: 'Put static { accessors() } in the class instead.',
  },
  'json-with-rules': {
    message: (field: string) => `The "json" option would bypass the rule of ${quote(field)}.`,
    mend: 'Drop the option, and serialize with permissions().',
  },
  'constant-clash': {
    message: (name: string) => `Two constants would be named ${name}.`,
    mend: 'Rename one of the types or fields, or ask for them in separate calls.',
  },
} satisfies Record<string, Entry>
