import { Fatal, type Place, problem } from './diagnostics/problem.ts'
import { suggestion } from './diagnostics/suggest.ts'
import type { PackageInfo } from './host.ts'

/** Set in the `fieldtags` key of package.json. Plugin options override them. */
export interface Settings {
  /** The roles, in the order that `@access` lists them. Default: none declared. */
  roles?: readonly string[]
  /** The rule for an untagged field of a tagged type. Default: open under `@pex`, closed under `@access`. */
  untagged?: 'allow' | 'deny' | 'error'
  /** Names of further types whose values pass as they are. */
  opaque?: readonly string[]
  /** How a field without `@json` is named on the wire. Default: `'preserve'`. */
  naming?: 'preserve' | 'snake_case'
  /** What a reference back to an object that is being written leads to. Default: `'throw'`. */
  cycles?: 'throw' | 'skip'
  /** Whether `accept` and `patch` check values against their types, and not just their shapes. Default: `false`. */
  strict?: boolean
  /** The tsconfig to go by, relative to package.json or the plugin's root. Default: the nearest one. */
  tsconfig?: string
  /** Other names for our tags, such as `{ pex: 'perm' }`. */
  tagNames?: Partial<Record<OwnTag, string>>
  /** Whether results are kept in `node_modules/.cache/fieldtags` for the next build. Default: `true`. */
  cache?: boolean
  /** What `check` makes of a protected field that leaves unfiltered. No build reads it. Default: `'warn'`. */
  unfiltered?: 'warn' | 'error' | 'off'
}

export const OWN_TAGS = ['pex', 'access', 'roles', 'opaque', 'accessor', 'json', 'derive'] as const
export type OwnTag = (typeof OWN_TAGS)[number]

/** Gives what the value should have been, or `undefined` if it is right. */
export type Validator = (value: unknown) => string | undefined

export const ROLE_NAME = /^[^\s,:：，*\uFFFD]+$/

export function oneOf(...choices: unknown[]): Validator {
  const expected = `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`
  return (value) => (choices.includes(value) ? undefined : expected)
}

export function listOf(what: string, test: (item: string) => boolean): Validator {
  return (value) =>
    Array.isArray(value) &&
    value.every((item) => typeof item === 'string' && test(item)) &&
    new Set(value).size === value.length
      ? undefined
      : `a list of distinct ${what}`
}

function validateTagNames(value: unknown): string | undefined {
  const expected = `an object that gives any of ${OWN_TAGS.join(', ')} a name of its own`
  if (!isRecord(value)) return expected
  // The first release had no @derive, so another of our tags may have been given that name.
  const names = OWN_TAGS.flatMap((tag) => value[tag] ?? (tag === 'derive' ? [] : tag))
  const valid =
    Object.keys(value).every((tag) => OWN_TAGS.includes(tag as OwnTag)) &&
    names.every((name) => typeof name === 'string' && /^[\p{L}_][\p{L}\p{N}_-]*$/u.test(name)) &&
    new Set(names).size === names.length
  return valid ? undefined : expected
}

const validateRoles = listOf('role names', (role) => ROLE_NAME.test(role))

/** Those that bear on what a macro expands to. */
export const SETTINGS = {
  roles: (value) => validateRoles((value as unknown[] | null)?.length === 0 ? undefined : value),
  untagged: oneOf('allow', 'deny', 'error'),
  opaque: listOf('type names', (name) => name !== ''),
  naming: oneOf('preserve', 'snake_case'),
  cycles: oneOf('throw', 'skip'),
  strict: oneOf(true, false),
  tsconfig: (value) => (typeof value === 'string' && value !== '' ? undefined : "a file's path"),
  tagNames: validateTagNames,
} satisfies Record<Exclude<keyof Settings, 'cache' | 'unfiltered'>, Validator>

/** All that package.json and a plugin's options can set. */
export const PROJECT_SETTINGS = {
  ...SETTINGS,
  cache: oneOf(true, false),
  unfiltered: oneOf('warn', 'error', 'off'),
} satisfies Record<keyof Settings, Validator>

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** What is wrong with one key and its value, as a sentence. */
export function complaintAbout(
  key: string,
  value: unknown,
  validators: Record<string, Validator>,
  noun: string,
): string | undefined {
  if (!Object.hasOwn(validators, key)) {
    return `${JSON.stringify(key)} is not a known ${noun}.${suggestion(key, Object.keys(validators))}`
  }
  const expected = value === undefined ? undefined : validators[key]!(value)
  return expected && `The ${noun} "${key}" must be ${expected}.`
}

/** Throws for the first key that is unknown or has a wrong value. */
export function validateSettings(
  value: unknown,
  validators: Record<string, Validator>,
  placeOf: (key: string) => Place,
): void {
  if (!isRecord(value)) {
    throw new Fatal(
      problem('invalid-setting', placeOf('fieldtags'), 'The settings must be an object.'),
    )
  }
  for (const [key, item] of Object.entries(value)) {
    const complaint = complaintAbout(key, item, validators, 'setting')
    if (complaint) throw new Fatal(problem('invalid-setting', placeOf(key), complaint))
  }
}

/** The settings are asked for once for each file of a project. */
const validated = new WeakSet<PackageInfo>()

export function settingsOfPackage(info: PackageInfo | undefined): Settings {
  if (info?.settings === undefined) return {}
  if (validated.has(info)) return info.settings as Settings
  validateSettings(info.settings, PROJECT_SETTINGS, (key) => {
    const quoted = JSON.stringify(key)
    const section = info.text.search(/"fieldtags"\s*:\s*\{/)
    const start = Math.max(0, info.text.indexOf(quoted, section))
    return { file: { path: info.file, text: info.text }, start, end: start + quoted.length }
  })
  validated.add(info)
  return info.settings as Settings
}
