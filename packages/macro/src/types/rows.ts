// Values that lack some of a type's fields, as an ORM's `select` and `omit` give them.
import type { DeepPartial, Part, Whole } from './views.ts'

export type Many<T> = T | null | undefined | readonly Many<T>[] | ReadonlyMap<unknown, Many<T>>

/** A `T` that may lack fields, at any depth. */
export type Lacking<T> = T extends Whole | Function | null | undefined
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Lacking<Item>[]
    : T extends ReadonlyMap<infer Key, infer Item>
      ? ReadonlyMap<Key, Lacking<Item>>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<Lacking<Item>>
        : T | { readonly [K in keyof T]?: Lacking<T[K]> | undefined }

type ItemOf<Value> =
  Value extends ReadonlyMap<unknown, infer Item>
    ? Item
    : Value extends Iterable<infer Item>
      ? Item
      : Value

type Collection = readonly unknown[] | ReadonlyMap<unknown, unknown>
type KeysOf<T> = T extends Collection ? keyof ItemOf<T> : T extends unknown ? keyof T : never
type ColumnsOf<Row> = Row extends object
  ? { [K in keyof Row]-?: NonNullable<Row[K]> extends Whole ? K : never }[keyof Row]
  : never
type RowsIn<Value> = Value extends Collection ? ItemOf<Value> : Value

/**
 * Refuses a row with a column that `T` lacks. That is a row of another table, which the rules of `T`
 * would misjudge. Further relations do no harm.
 */
export type OfSameTable<Value, T> = [ColumnsOf<RowsIn<RowsIn<Value>>>] extends [KeysOf<T>]
  ? unknown
  : { 'has fields that the type lacks': Exclude<ColumnsOf<RowsIn<RowsIn<Value>>>, KeysOf<T>> }

/** A field's own name and the names below it, by its wire name. The key `''` is an index signature. */
type Entry<Names, Wire> = [Names] extends [never]
  ? [Wire, never]
  : Wire extends keyof Names
    ? Names[Wire]
    : [
        Wire,
        string extends Wire ? IndexNames<Names> : number extends Wire ? IndexNames<Names> : never,
      ]
type IndexNames<Names> = Part<Part<Names, ''>, '1'>

type Held<Row, Name> = Row extends unknown
  ? Name extends keyof Row
    ? Row[Name]
    : undefined
  : never
type HeldAt<Row, Names, Wire> = Held<Row, Part<Entry<Names, Wire>, '0'>>

type Presence<Value> = unknown extends Value
  ? 'maybe'
  : [Value] extends [undefined]
    ? 'absent'
    : undefined extends Value
      ? 'maybe'
      : 'sure'

type Below<Seen, Row, Names, Wire extends keyof Seen> = Within<
  Seen[Wire],
  HeldAt<Row, Names, Wire>,
  Part<Entry<Names, Wire>, '1'>
>

type Flat<T> = T extends unknown ? { [K in keyof T]: T[K] } : never

type Fields<Seen, Row, Names> = Flat<
  {
    [K in keyof Seen as Presence<HeldAt<Row, Names, K>> extends 'sure' ? K : never]: Below<
      Seen,
      Row,
      Names,
      K
    >
  } & {
    [K in keyof Seen as Presence<HeldAt<Row, Names, K>> extends 'maybe' ? K : never]?: Below<
      Seen,
      Row,
      Names,
      K
    >
  }
>

type Same<A, B> = (<G>() => G extends A ? 1 : 2) extends <G>() => G extends B ? 1 : 2 ? true : false

/** The part of a view that a row can fill. */
type Within<Seen, Row, Names> = unknown extends Seen
  ? Seen
  : [Names, Same<NonNullable<Seen>, NonNullable<Row>>] extends [never, true]
    ? Seen
    : Each<Seen, NonNullable<Row>, Names>

type Each<Seen, Row, Names> = Seen extends Whole | null | undefined
  ? Seen
  : Seen extends (infer Item)[]
    ? Item[] extends Seen
      ? Within<Item, ItemOf<Row>, Names>[]
      : { [I in keyof Seen]: Within<Seen[I], ItemOf<Row>, Names> }
    : Seen extends Map<infer Key, infer Item>
      ? Map<Key, Within<Item, ItemOf<Row>, Names>>
      : Seen extends Set<infer Item>
        ? Set<Within<Item, ItemOf<Row>, Names>>
        : Fields<Seen, Row, Names>

/** A table without `session` is from a release that listed no names, so nothing can be promised. */
type OfRow<Row, Found, Seen> = [Found] extends [never]
  ? Seen
  : [Found] extends [{ session: unknown }]
    ? Within<Seen, Row, NamesIn<Found>>
    : DeepPartial<Seen>
type NamesIn<Found> = Found extends { names: infer Names } ? Names : never

/** What `extract` makes of such rows, given the view of a whole `T`. */
export type RowView<Value, T, Found, Seen> = Value extends null | undefined
  ? Value
  : Value extends (T extends Collection ? Lacking<T> : never)
    ? OfRow<Value, Found, Seen>
    : Value extends readonly (infer Item)[]
      ? RowView<Item, T, Found, Seen>[]
      : Value extends ReadonlyMap<infer Key, infer Item>
        ? Map<Key, RowView<Item, T, Found, Seen>>
        : OfRow<Value, Found, Seen>
