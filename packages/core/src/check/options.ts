import { type Place, placeIn, type Problem, problem } from '../diagnostics/problem.ts'
import { isVariableName } from '../names.ts'
import type { Constants, Expression } from '../resolve/written/constants.ts'
import {
  complaintAbout,
  listOf,
  oneOf,
  ROLE_NAME,
  SETTINGS,
  type Settings,
  type Validator,
} from '../settings.ts'

export const METHODS = [
  'extract',
  'stringify',
  'clean',
  'accept',
  'copyProvided',
  'can',
  'fields',
] as const
export type Method = (typeof METHODS)[number]

export interface PermissionsOptions extends Omit<Settings, 'tagNames' | 'tsconfig'> {
  /** The names of the derived roles. Their code stays in the source. */
  derive?: string[]
  only?: Method[]
}

export interface AccessorsOptions {
  style?: 'methods' | 'properties'
  lock?: string
  json?: boolean
  immutable?: boolean
  receiver?: string
}

export interface StructTagsOptions {
  tags?: string[]
  flat?: boolean
}

const { tagNames: _, tsconfig: _tsconfig, ...shared } = SETTINGS
const flag = oneOf(true, false)

export const OPTIONS = {
  permissions: {
    ...shared,
    derive: listOf('role names, each with a function', (role) => ROLE_NAME.test(role)),
    only: listOf(`methods, out of ${METHODS.join(', ')}`, (name) =>
      METHODS.includes(name as Method),
    ),
  },
  accessors: {
    style: oneOf('methods', 'properties'),
    lock: (value) => (typeof value === 'string' && value !== '' ? undefined : "a field's name"),
    json: flag,
    immutable: flag,
    receiver: (value) =>
      typeof value === 'string' && isVariableName(value) ? undefined : 'an identifier',
  },
  structTags: { tags: listOf('tag names', (name) => /^\S+$/.test(name)), flat: flag },
  structInfo: {},
} satisfies Record<string, Record<string, Validator>>

export type MacroName = keyof typeof OPTIONS

/** A call's options, read without running anything. */
export function readOptions(
  macro: MacroName,
  argument: Expression | undefined,
  constants: Constants,
  problems: Problem[],
): object {
  if (!argument) return {}
  const complain = (place: Place, reason: string): void =>
    void problems.push(problem('invalid-option', place, reason))
  const entries = constants.entries(argument)
  if (!entries)
    complain(placeIn(argument.file, argument.node), 'The options are not known at build time.')
  const options: Record<string, unknown> = {}
  for (const [key, entry] of entries ?? []) {
    const value = key === 'derive' ? derivedRoles(entry, constants) : constants.value(entry)
    const complaint =
      complaintAbout(key, value, OPTIONS[macro], 'option') ??
      (value === undefined && `The option "${key}" is not known at build time.`)
    if (complaint) complain(placeIn(entry.file, entry.key), complaint)
    else options[key] = value
  }
  return options
}

export function derivedRoles(
  derive: Expression,
  constants: Constants,
): string[] | null | undefined {
  const entries = constants.entries(derive)
  if (!entries) return undefined
  const isData = ([, entry]: [string, Expression]): boolean => constants.value(entry) !== undefined
  return [...entries].some(isData) ? null : [...entries.keys()]
}
