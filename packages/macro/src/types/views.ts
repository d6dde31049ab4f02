import type { Caller, ReadAll, ReadWriteAll, Subject, WriteAction } from './callers.ts'
import type { Generated } from './registry.ts'

export type Whole =
  string | number | boolean | bigint | Date | RegExp | ArrayBufferView | { toJSON(): string }

/** No field is promised, at any depth. */
export type DeepPartial<T, Further = unknown> = unknown extends T
  ? unknown
  : T extends Whole | null | undefined
    ? T
    : T extends readonly unknown[]
      ? { -readonly [I in keyof T]: DeepPartial<T[I], Further> }
      : T extends ReadonlyMap<infer Key, infer Item>
        ? Map<Key, DeepPartial<Item, Further>>
        : T extends ReadonlySet<infer Item>
          ? Set<DeepPartial<Item, Further>>
          : {
              -readonly [
                K in keyof T as T[K] extends Function ? (unknown extends T[K] ? K : never) : K
              ]?: DeepPartial<T[K], Further>
            } & Further

/** The view when nothing is known of the tags, which may rename any field. */
export type Loose<T> = DeepPartial<T, { [key: string]: unknown }>

/**
 * What one caller may write: the input and the result for create, update and write. A shorter row
 * has the same pair for all three actions, or one type for both sides.
 */
type Row = unknown[]

/**
 * The table of one type. In `read` and `write`, the key `''` is for a caller with no known role, and `'*'` for all fields.
 *
 * Tables of the first release end there. Later ones have `session`, for a caller whose roles aren't known:
 * its `read`, its `write`, and `other` for `extract` under another action. Each is left out where the
 * fallback below says the same. If roles are derived, `objects` is the table again, for callers that are objects.
 */
export interface Views {
  roles: string
  read: { '': unknown; '*': unknown }
  write: { '': Row; '*': Row }
}

export type ViewsOf<T> = Generated<T, 'permissions'>

/** One property of a table, as a plain look-up, which costs the compiler far less than a conditional type. */
export type Part<Table, Name> = Table[Name & keyof Table]

export type RolesIn<Found> = [Found] extends [never] ? string : Part<Found, 'roles'> & string

/** The key of a caller's entry, or `never` if the caller's roles aren't known at compile time. */
type KeyOf<Table, Who> = Who extends '*'
  ? ''
  : Who extends keyof Table
    ? Who
    : Who extends typeof ReadWriteAll
      ? '*'
      : Who extends null | undefined
        ? ''
        : Who extends string
          ? {} extends Record<Who, 1>
            ? never
            : ''
          : never

/** Whether a caller is, or may be, a built-in one, whose roles don't say what it gets. */
type BuiltIn<Who> = Who extends symbol
  ? 'yes'
  : Who extends Subject
    ? '~builtIn' extends keyof Who
      ? true extends Who['~builtIn' & keyof Who]
        ? 'yes'
        : 'no'
      : 'maybe'
    : 'no'

/** The one role of a list or an object, `null` for none, and `string` if that isn't known. */
type RoleOf<Who> = (Who extends { roles: infer List } ? List : Who) extends infer Roles
  ? Roles extends readonly []
    ? null
    : Roles extends readonly [infer Only]
      ? string extends Only
        ? string
        : Only
      : string
  : never

type TableFor<Found, Who> = [Who, Found] extends [{ roles: unknown }, { objects: infer Table }]
  ? Table
  : Found

type Session<Table, Name extends string, Fallback> = Table extends {
  session: Record<Name, infer Entry>
}
  ? Entry
  : Fallback

/** The entry of a role, or that of a session if the role isn't known. */
type EntryOf<Table, Name extends string, Role, Fallback> = Role extends unknown
  ? [KeyOf<Part<Table, Name>, Role>] extends [never]
    ? Session<Table, Name, Fallback>
    : Part<Part<Table, Name>, KeyOf<Part<Table, Name>, Role>>
  : never

type Anything<Found extends Views> = DeepPartial<Found['read']['*']>

/** Whether the table has entries for a caller that is no plain role. */
type Covers<Found, Who> = Found extends { session: unknown }
  ? BuiltIn<Who> extends 'yes'
    ? false
    : true
  : false

type SessionRead<Found extends Views, Who> =
  Covers<Found, Who> extends false
    ? Anything<Found>
    : EntryOf<TableFor<Found, Who>, 'read', RoleOf<Who>, Anything<Found>> extends infer Seen
      ? BuiltIn<Who> extends 'maybe'
        ? DeepPartial<Seen>
        : Seen
      : never

type ReadIn<Found, Who> = Found extends Views
  ? Who extends typeof ReadAll
    ? Found['read']['*']
    : [KeyOf<Found['read'], Who>] extends [never]
      ? SessionRead<Found, Who>
      : Part<Found['read'], KeyOf<Found['read'], Who>>
  : never

type OtherIn<Found, Who> = Found extends Views
  ? Who extends unknown
    ? [KeyOf<Found['read'], Who>, Covers<Found, Who>] extends [never, true]
      ? Session<
          TableFor<Found, Who>,
          'other',
          DeepPartial<Session<TableFor<Found, Who>, 'read', Found['read']['*']>>
        >
      : Anything<Found>
    : never
  : never

export type ReadView<T, Found, Who, Act> = [Found] extends [never]
  ? Loose<T>
  : [Act] extends ['read']
    ? ReadIn<Found, Who>
    : OtherIn<Found, Who>

interface Positions {
  input: { create: '0'; update: '2'; write: '4' }
  result: { create: '1'; update: '3'; write: '5' }
}

type WriteCell<Found, Act extends WriteAction, Side extends keyof Positions> = Found extends [
  infer Only,
]
  ? Only
  : Part<Found, Positions[Side][Found extends { length: 2 } ? 'create' : Act]>

/** Only a create has required fields, and a built-in caller may get none of them. */
type SessionWrite<Found extends Views, Who, Act extends WriteAction, Side extends keyof Positions> =
  Covers<Found, Who> extends false
    ? WriteCell<Found['write']['*'], 'update', Side>
    : WriteCell<
          EntryOf<TableFor<Found, Who>, 'write', RoleOf<Who>, Found['write']['*']>,
          Act,
          Side
        > extends infer Written
      ? [BuiltIn<Who>, 'create'] extends ['maybe', Act]
        ? Partial<Written>
        : Written
      : never

type WriteIn<
  Found,
  Who,
  Act extends WriteAction,
  Side extends keyof Positions,
> = Found extends Views
  ? Who extends unknown
    ? [KeyOf<Found['write'], Who>] extends [never]
      ? SessionWrite<Found, Who, Act, Side>
      : WriteCell<Part<Found['write'], KeyOf<Found['write'], Who>>, Act, Side>
    : never
  : never

export type WriteResult<T, Found, Who, Act extends WriteAction> = [Found] extends [never]
  ? DeepPartial<T>
  : WriteIn<Found, Who, Act, 'result'>

/** What `extract` gives a caller. */
export type View<T, Who extends Caller<RolesIn<ViewsOf<T>>>> = ReadView<T, ViewsOf<T>, Who, 'read'>

/** The request body that a caller may send, under wire names. */
export type Input<T, Who extends Caller<RolesIn<ViewsOf<T>>>, Act extends WriteAction = 'write'> = [
  ViewsOf<T>,
] extends [never]
  ? Loose<T>
  : WriteIn<ViewsOf<T>, Who, Act, 'input'>

/** What `accept` makes of it, under field names. */
export type Accepted<
  T,
  Who extends Caller<RolesIn<ViewsOf<T>>>,
  Act extends WriteAction = 'write',
> = WriteResult<T, ViewsOf<T>, Who, Act>
