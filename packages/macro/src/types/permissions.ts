import type { Action, Caller, Checked, Subject, WriteAction } from './callers.ts'
import type { Lacking, Many, OfSameTable, RowView } from './rows.ts'
import type { Part, ReadView, RolesIn, ViewsOf, WriteResult } from './views.ts'

/** `Value`, with each `T` in it replaced by `Out`. */
type Mirror<Value, T, Out> = Value extends null | undefined
  ? Value
  : Value extends T
    ? Out
    : Value extends readonly (infer Item)[]
      ? Mirror<Item, T, Out>[]
      : Value extends ReadonlyMap<infer Key, infer Item>
        ? Map<Key, Mirror<Item, T, Out>>
        : never

/** The roles that have a view of their own. Reading by one of them is the usual case, and has its own cheap signature. */
type NamedRoles<Found> = [Found] extends [never] ? never : keyof Part<Found, 'read'>

/** Options that leave the generated views true. */
export interface NeutralOptions<T> {
  /** Names of further types whose values pass as they are. */
  opaque?: readonly string[]
  /** Roles that are granted value by value, to callers that are objects. Only `true` grants. */
  // oxlint-disable-next-line no-explicit-any
  derive?: Record<string, (value: T, who: Subject & Record<string, any>) => boolean>
  /** Whether `accept` and `patch` refuse what the type doesn't promise. Default: `false`. */
  strict?: boolean
  /** The methods to emit. Default: all that the module could use. */
  only?: readonly (keyof Permissions<unknown>)[]
}

export interface PermissionsOptions<T> extends NeutralOptions<T> {
  /** The roles, in the order that `@access` lists them. Default: those of the type or the settings. */
  roles?: readonly string[]
  /** The rule for an untagged field of a tagged type. Default: open under `@pex`, closed under `@access`. */
  untagged?: 'allow' | 'deny' | 'error'
  /** How a field without `@json` is named on the wire. Default: `'preserve'`. */
  naming?: 'preserve' | 'snake_case'
  /** What a reference back to an object that is being written leads to. Default: `'throw'`. */
  cycles?: 'throw' | 'skip'
}

export interface PatchOptions {
  /** What a field that the caller may not write leads to. Default: `'drop'`. */
  denied?: 'drop' | 'throw'
}

export interface AcceptOptions<T> extends PatchOptions {
  /** The stored value, which `derive` is asked about and whose branch of a union counts. */
  current?: T | null
}

/** A file that the first release generated has no `patch`. A macro has it, however old the table that it finds. */
type Patchable<T, Found> = [Found] extends [{ session: unknown } | { macro: true }]
  ? T
  : { 'generate the permissions file again to get patch': never }

type OfMacro<Found> = 'session' extends keyof Found ? Found : Found & { macro: true }

export interface Permissions<
  T,
  Role extends string = RolesIn<ViewsOf<T>>,
  Found = OfMacro<ViewsOf<T>>,
> {
  /** A new plain value with the allowed fields, under their wire names. */
  extract<Who extends NamedRoles<Found> & Role>(value: T, who: Who): Part<Part<Found, 'read'>, Who>
  extract<const Who extends Caller, Act extends Action = 'read'>(
    value: T,
    who: Checked<Who, Role>,
    action?: Act,
  ): ReadView<T, Found, Who, Act>
  extract<Value extends Many<T>, const Who extends Caller, Act extends Action = 'read'>(
    value: Value,
    who: Checked<Who, Role>,
    action?: Act,
  ): Mirror<Value, T, ReadView<T, Found, Who, Act>>
  /** For rows that lack fields. The result promises only what they have. */
  extract<Value extends Many<Lacking<T>>, const Who extends Caller, Act extends Action = 'read'>(
    value: Value & NoInfer<OfSameTable<Value, T>>,
    who: Checked<Who, Role>,
    action?: Act,
  ): RowView<Value, T, Found, ReadView<T, Found, Who, Act>>

  /** The JSON text of `extract`. */
  stringify<const Who extends Caller>(
    value: Exclude<Many<T>, undefined>,
    who: Checked<Who, Role>,
  ): string
  stringify<const Who extends Caller>(value: Many<T>, who: Checked<Who, Role>): string | undefined
  stringify<Value extends Many<Lacking<T>>, const Who extends Caller>(
    value: Value & NoInfer<OfSameTable<Value, T>>,
    who: Checked<Who, Role>,
  ): undefined extends Value ? string | undefined : string

  /** A copy in which each denied field has its zero value. Not for request bodies. */
  clean<const Who extends Caller>(value: T, who: Checked<Who, Role>, action?: Action): T
  clean<Value extends Many<T>, const Who extends Caller>(
    value: Value,
    who: Checked<Who, Role>,
    action?: Action,
  ): Mirror<Value, T, T>

  /** The fields of an untrusted body that the caller may write, under their own names. */
  accept<const Who extends Caller, Act extends WriteAction>(
    body: unknown,
    who: Checked<Who, Role>,
    action: Act,
    options?: AcceptOptions<T>,
  ): WriteResult<T, Found, Who, Act>

  /** A copy of `current` with the fields of an untrusted body that the caller may update. */
  patch<const Who extends Caller>(
    current: Patchable<T, Found>,
    body: unknown,
    who: Checked<Who, Role>,
    options?: PatchOptions,
  ): T

  /** Copies the provided fields that aren't zero onto `to`. */
  copyProvided<To extends object>(from: Partial<T>, to: To): To

  /** Whether the caller may do this with a field, or with a dotted path. Roles are derived from `value`. */
  can<const Who extends Caller>(
    who: Checked<Who, Role>,
    action: Action,
    field: (keyof T & string) | (string & {}),
    value?: T | Lacking<T> | null,
  ): boolean

  /** The names of the allowed fields, in the order declared. Roles are derived from `value`. */
  fields<const Who extends Caller>(
    who: Checked<Who, Role>,
    action?: Action,
    value?: T | Lacking<T> | null,
  ): FieldNames<T>[]
}

type FieldNames<T> = T extends readonly (infer Item)[] ? keyof Item & string : keyof T & string
