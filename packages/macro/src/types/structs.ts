// oxlint-disable no-explicit-any -- with nothing generated, every call must still compile

export interface AccessorsOptions {
  /** In a class, `'properties'` gives native `get` and `set`. Default: `'methods'`. */
  style?: 'methods' | 'properties'
  /** The field that holds a lock. Each accessor then runs in its `runExclusive`, and returns a promise. */
  lock?: string
  /** Adds `toJSON` and `bytes`. Default: `false`. */
  json?: boolean
  /** For functions: a setter returns a changed copy. Default: `false`. */
  immutable?: boolean
  /** For functions: the name of the first parameter. Default: from the type's name. */
  receiver?: string
}

export type LooseAccessors = Record<string, any>

export interface StructTagsOptions {
  /** The tags to read. Default: `['json']`. */
  tags?: readonly string[]
  /** Gives constants such as `CarMakeJson`, and takes a tuple of types. Default: `false`. */
  flat?: boolean
}

export type LooseTags<T> = { [K in keyof T]-?: { json: string } & Record<string, string> }
