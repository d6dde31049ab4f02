/**
 * Filled in by the generated `fieldtags.d.ts`, never by hand. Each key is a rare field name of
 * some tagged types, so a look-up tries a few rows and not all of them.
 */
export interface Registry {}

/** Testing a key against `keyof Registry` instead would make the compiler work through every row. */
type Rows = Registry & { [key: string]: never }

/** Two of these fit only if their types are identical. As an interface, the very same type is seen at a glance. */
interface Identity<T> {
  test: <G>() => G extends T ? 1 : 2
}

type Matching<Row, T, Kind> = Row extends { type: unknown }
  ? Identity<T> extends Identity<Row['type']>
    ? Row[Kind & keyof Row]
    : never
  : never

/** What was generated for `T`: a union if it has twins, and `never` if there is nothing. */
export type Generated<T, Kind extends string> = Matching<Rows[(keyof T & string) | ''], T, Kind>

export type OrElse<Found, Fallback> = [Found] extends [never] ? Fallback : Found
