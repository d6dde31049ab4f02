/** May read and write every field. */
export const ReadWriteAll: unique symbol = Symbol.for('fieldtags.ReadWriteAll')
/** May read every field, and write none. */
export const ReadAll: unique symbol = Symbol.for('fieldtags.ReadAll')
/** Gets nothing, not even untagged fields. */
export const NoAccess: unique symbol = Symbol.for('fieldtags.NoAccess')

export type BuiltInCaller = typeof ReadWriteAll | typeof ReadAll | typeof NoAccess

/** Who is asking: a role, several, an object that has them, or a built-in caller. */
export type Caller<Role extends string = string> =
  Role | readonly Role[] | { readonly roles: readonly string[] } | BuiltInCaller | null | undefined

/** The union is there so that a list of roles is inferred as its literals. */
export type Checked<Who, Role extends string> = (Who | Role) & NoInfer<Allowed<Who, Role>>

/** A role that is written out must be a known one. A plain `string`, as from a token, may be any. */
type Allowed<Who, Role extends string> = Who extends string
  ? string extends Who
    ? Who
    : Who extends Role
      ? Who
      : Role
  : Who extends readonly string[]
    ? string extends Who[number]
      ? Who
      : Who extends readonly Role[]
        ? Who
        : readonly Role[]
    : Who

export type Action = 'read' | WriteAction
export type WriteAction = 'create' | 'update' | 'write'

export interface Principal {
  type: 'Account' | 'Role' | 'User' | 'Group' | 'Request'
  id: string | number
  release?(errored: boolean): unknown
}

export interface Subject {
  /** The ids of its Role principals. */
  roles: string[]
  /** Its first principal of a type. */
  principal(type: Principal['type']): Principal | undefined
  /** Releases every principal, even if some fail, and then throws the first failure. */
  release(errored?: boolean): void | Promise<void>
}
