import type { Caller, ReadAll, ReadWriteAll, WriteAction } from './callers.ts'
import type { Generated } from './registry.ts'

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
 * What one caller gets: the result of a read, then the input and result of create, update and
 * write. A row of three has the same types for all three actions.
 */
type Row = unknown[]

export interface Views {
  roles: string
  by: object
  /** For a caller with no known role. */
  other: Row
  all: Row
}

export type ViewsOf<T> = Generated<T, 'permissions'>

export type RolesIn<Found> = [Found] extends [never]
  ? string
  : Found extends Views
    ? Found['roles']
    : never

/** `never` for a caller whose roles aren't known at compile time. */
type RowOf<Found extends Views, Who> = Who extends keyof Found['by']
  ? Found['by'][Who]
  : Who extends typeof ReadWriteAll
    ? Found['all']
    : Who extends null | undefined
      ? Found['other']
      : Who extends string
        ? {} extends Record<Who, 1>
          ? never
          : Found['other']
        : never

type Cell<Found, Position> = Found[Position & keyof Found]

type ReadIn<Found, Who> = Found extends Views
  ? Who extends typeof ReadAll
    ? Found['all'][0]
    : [RowOf<Found, Who>] extends [never]
      ? DeepPartial<Found['all'][0]>
      : Cell<RowOf<Found, Who>, '0'>
  : never

export type ReadView<T, Found, Who, Act> = [Found] extends [never]
  ? Loose<T>
  : [Act] extends ['read']
    ? ReadIn<Found, Who>
    : ReadIn<Found, string>

interface Positions {
  input: { create: '1'; update: '3'; write: '5' }
  result: { create: '2'; update: '4'; write: '6' }
}

type WriteCell<Found, Act extends WriteAction, Side extends keyof Positions> = Found extends {
  length: 3
}
  ? Cell<Found, Positions[Side]['create']>
  : Cell<Found, Positions[Side][Act]>

type WriteIn<
  Found,
  Who,
  Act extends WriteAction,
  Side extends keyof Positions,
> = Found extends Views
  ? Who extends unknown
    ? WriteCell<[RowOf<Found, Who>] extends [never] ? Found['all'] : RowOf<Found, Who>, Act, Side>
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
