/**
 * Filled in by the generated `fieldtags.d.ts`, never by hand. Each key is a rare field name of
 * some tagged types, so a look-up tries a few rows and not all of them.
 */
export interface Registry {}

type Same<A, B> = (<G>() => G extends A ? 1 : 2) extends <G>() => G extends B ? 1 : 2 ? true : false

type RowsUnder<Key> = Key extends keyof Registry ? Registry[Key] : never

type Matching<Row, T, Kind> = Row extends { type: infer Own }
  ? Same<T, Own> extends true
    ? Row[Kind & keyof Row]
    : never
  : never

/** What was generated for `T`: a union if it has twins, and `never` if there is nothing. */
export type Generated<T, Kind extends string> = Matching<RowsUnder<keyof T | ''>, T, Kind>

export type OrElse<Found, Fallback> = [Found] extends [never] ? Fallback : Found
