// What the generators make and the reference reads. Nothing in this folder comes from packages/.

export type Type =
  | { kind: 'primitive'; name: 'string' | 'number' | 'boolean' | 'bigint'; isId?: boolean }
  | { kind: 'literal'; value: string }
  | { kind: 'date' | 'value' }
  | { kind: 'free'; name: 'unknown' | 'any' | 'object' }
  | { kind: 'nullable' | 'array' | 'set' | 'map' | 'record'; of: Type }
  | { kind: 'tuple'; items: Type[] }
  | { kind: 'parameter' }
  | { kind: 'named'; declaration: Declaration; argument?: Type }
  | { kind: 'inline'; fields: Field[] }
  | { kind: 'pick' | 'omit'; of: Type; keys: string[] }
  | { kind: 'partial' | 'required' | 'readonly'; of: Type }
  | { kind: 'intersection' | 'union'; members: Type[] }
  | { kind: 'discriminated'; members: Type[]; by: string }

export interface Rule {
  tag: 'pex' | 'access'
  value: string
  /** The roles that are declared where the tag stands. */
  roles: string[]
}

export interface Field {
  name: string
  type: Type
  optional?: boolean
  rule?: Rule
  /** The value of `@json`. */
  json?: string
  opaque?: boolean
  modifier?: 'private' | 'protected' | 'static' | 'method' | 'getter' | 'parameter'
}

/** The role that `@derive` grants. It is in no list of roles. */
export const OWNER = 'owner'

/** One `@derive` line, against `who.id`, or `who.ids` if that is the list. */
export interface Derivation {
  path: string[]
  list?: 'value' | 'who'
}

export interface Declaration {
  derives?: Derivation[]
  name: string
  form: 'interface' | 'class' | 'alias'
  fields: Field[]
  generic?: boolean
  base?: Type
  rule?: Rule
  roles?: string[]
  index?: { type: Type; rule?: Rule }
  /** `static { permissions() }` */
  ownRules?: boolean
}

export interface Options {
  roles?: string[]
  untagged?: 'allow' | 'deny'
  naming?: 'snake_case'
  cycles?: 'skip'
  strict?: boolean
}

export interface Schema {
  declarations: Declaration[]
  root: Type
  roles: string[]
  options: Options
  optionsIn: 'call' | 'plugin'
  /** A role that is derived: the caller has it for the values in its `owns`. */
  derived?: string
}

export type Action = 'read' | 'create' | 'update' | 'write'
export type Data = Record<string, unknown>

/** What exists only once the source has run. */
export interface World {
  schema: Schema
  classes: Record<string, { prototype: object }>
  callers: { ReadWriteAll: symbol; ReadAll: symbol; NoAccess: symbol }
  /** Notes that a case reached a feature. */
  reach(feature: string): void
}
