/**
 * Filled in by the generated `fieldtags.d.ts`, never by hand. Each key is a rare field name of
 * some tagged types, so a look-up tries a few rows and not all of them.
 */
export interface Registry {}

/** Testing a key against `keyof Registry` instead would make the compiler work through every row. */
type Rows = Registry & { [key: string]: never }

/**
 * The rows whose type is identical to `T`, by the compiler's own test for that. Behind an interface
 * the test is faster, but then any two types that are assignable to each other pass it.
 */
type Matching<Row, T, Kind> = Row extends { type: unknown }
  ? (<G>() => G extends T ? 1 : 2) extends <G>() => G extends Row['type'] ? 1 : 2
    ? Row[Kind & keyof Row]
    : never
  : never

/** What was generated for `T`: a union if it has twins, and `never` if there is nothing. */
export type Generated<T, Kind extends string> = Matching<Rows[(keyof T & string) | ''], T, Kind>

export type OrElse<Found, Fallback> = [Found] extends [never] ? Fallback : Found
