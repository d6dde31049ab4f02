import { suggestion } from '../suggest.ts'
import type { Entry } from './entry.ts'

const quote = JSON.stringify

/** Roles and rules. */
export const RULES = {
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
  'similar-role': {
    message: (role: string, other: string) =>
      `${quote(role)} is nearly the role ${quote(other)}, and no roles are declared. Did you mean ${quote(other)}?`,
    mend: 'Correct the name, or declare the roles.',
    severity: 'warning',
  },
  'unknown-path': {
    message: (path: string, reason: string) => `@derive can't use ${quote(path)}: ${reason}`,
    mend: "Write the fields' own names, from the type down to a primitive or an id.",
  },
  'underived-role': {
    message: (type: string, role: string, deriver: string) =>
      `${type} names ${quote(role)}, which only other types derive, such as ${deriver}.`,
    mend: 'Add a @derive for the role to this type, or name another role.',
    severity: 'warning',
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
} satisfies Record<string, Entry>
