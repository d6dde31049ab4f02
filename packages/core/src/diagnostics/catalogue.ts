import { suggestion } from './suggest.ts'

interface Entry {
  message: (...details: never[]) => string
  mend: string
  severity?: 'warning'
}

const quote = JSON.stringify

/** Every diagnostic. Codes are public: never rename or remove one. docs/diagnostics.md lists them. */
export const CATALOGUE = {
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
  'invalid-option': {
    message: (reason: string) => reason,
    mend: 'Write options as literals, or as consts that hold literals.',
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
    mend: 'Use a /** */ comment on a line above the field and its decorators, with "removeComments" off. If nothing imports the declaration files, turn "declaration" off.',
  },
  'jsdoc-access': {
    message: (value: string, field: string) =>
      `"@access ${value}" on ${quote(field)} is JSDoc's own tag, and no permission rule.`,
    mend: 'Add a rule such as @pex admin:rw beside it, or remove it.',
  },
  'roles-required': {
    message: (what: string) => `${what} needs a declared list of roles.`,
    mend: 'Add @roles to the type, or "roles" to the settings or the call.',
  },
  'roles-conflict': {
    message: (given: string[], declared: string[], type: string) =>
      `The roles ${given.join(',')} differ from ${declared.join(',')}, which are declared for ${type}.`,
    mend: 'Declare the roles in one place, or make the lists equal.',
  },
  'unknown-role': {
    message: (role: string, known: string[]) =>
      `${quote(role)} is not a declared role.${suggestion(role, known)}`,
    mend: 'Correct the name, or add it to the declared roles.',
  },
  'access-length': {
    message: (value: string, roles: string[]) =>
      `${quote(value)} has ${value.length} characters, but the roles ${roles.join(',')} need ${roles.length * 2}.`,
    mend: 'Write two characters for each role, in the declared order.',
  },
  'misplaced-provided': {
    message: (value: string) => `${quote(value)} uses "p" wrongly.`,
    mend: 'Put "p" in the first group only, and "-" for writing in every other: rpr-.',
  },
  'untagged-field': {
    message: (field: string) => `${quote(field)} has no rule, and "untagged" is "error".`,
    mend: 'Give the field a rule, or put one on its type.',
  },
  'no-rules': {
    message: (type: string) =>
      `No permission tag can be reached from ${type}, so the call would filter nothing.`,
    mend: 'Tag its fields with @pex or @access.',
  },
  'missing-own-rules': {
    message: (type: string, base: string) =>
      `${type} has rules, but its instances would carry those of ${base}.`,
    mend: 'Add static { permissions() } to the subclass too.',
  },
  'wire-name-clash': {
    message: (reason: string) => reason,
    mend: 'Give each field one name of its own with @json.',
  },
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
  'uncached-types': {
    message: (file: string) =>
      `A macro here reads ${file}. Babel's caches can't see that, and would keep old rules after it changes.`,
    mend: 'Add the cache key that docs/toolchains.md describes.',
    severity: 'warning',
  },
  'not-exported': {
    message: (type: string) =>
      `${type} is not exported, so the declaration file can't describe it.`,
    mend: 'Export it. In a class you can also write the accessors as "declare" members.',
    severity: 'warning',
  },
  'dts-not-included': {
    message: (file: string) => `This tsconfig doesn't include ${file}, so its types go unused.`,
    mend: 'Add the file to "include", or move it with the "dts" option.',
    severity: 'warning',
  },
} satisfies Record<string, Entry>

export type Code = keyof typeof CATALOGUE
export type Details<C extends Code> = Parameters<(typeof CATALOGUE)[C]['message']>

export function entryOf(code: Code): Entry {
  return CATALOGUE[code]
}
