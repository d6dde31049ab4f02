import { isVariableName } from '../names.ts'
import { listOf, oneOf, ROLE_NAME, SETTINGS, type Settings, type Validator } from '../settings.ts'

export const METHODS = [
  'extract',
  'stringify',
  'clean',
  'accept',
  'patch',
  'copyProvided',
  'can',
  'fields',
] as const
export type Method = (typeof METHODS)[number]

export interface PermissionsOptions extends Omit<Settings, 'tagNames' | 'tsconfig' | 'unfiltered'> {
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
