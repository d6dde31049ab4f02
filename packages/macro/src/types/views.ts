import type { Caller, ReadAll, ReadWriteAll, WriteAction } from './callers.ts'
import type { Generated, OrElse } from './registry.ts'

type Whole =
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

/** The table of one type. In `read` and `write`, the key `''` is for a caller with no known role, and `'*'` for all fields. */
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

type ReadIn<Found, Who> = Found extends Views
  ? Who extends typeof ReadAll
    ? Found['read']['*']
    : [KeyOf<Found['read'], Who>] extends [never]
      ? DeepPartial<Found['read']['*']>
      : Part<Found['read'], KeyOf<Found['read'], Who>>
  : never

export type ReadView<T, Found, Who, Act> = [Found] extends [never]
  ? Loose<T>
  : [Act] extends ['read']
    ? ReadIn<Found, Who>
    : ReadIn<Found, string>

interface Positions {
  input: { create: '0'; update: '2'; write: '4' }
  result: { create: '1'; update: '3'; write: '5' }
}

type WriteCell<Found, Act extends WriteAction, Side extends keyof Positions> = Found extends [
  infer Only,
]
  ? Only
  : Part<Found, Positions[Side][Found extends { length: 2 } ? 'create' : Act]>

type WriteIn<
  Found,
  Who,
  Act extends WriteAction,
  Side extends keyof Positions,
> = Found extends Views
  ? Who extends unknown
    ? WriteCell<Part<Found['write'], OrElse<KeyOf<Found['write'], Who>, '*'>>, Act, Side>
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
