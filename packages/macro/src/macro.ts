// What users import. The plugin replaces every call, so only the types matter here.
import type { StructInfo } from '@fieldtags/core/check/struct-info'
import type { BuiltInCaller, Principal, Subject } from './types/callers.ts'
import type { NeutralOptions, Permissions, PermissionsOptions } from './types/permissions.ts'
import type { Generated, OrElse } from './types/registry.ts'
import type {
  AccessorsOptions,
  LooseAccessors,
  LooseTags,
  StructTagsOptions,
} from './types/structs.ts'
import type { RolesIn, ViewsOf } from './types/views.ts'
import { unexpanded } from './unexpanded.ts'

export type { FieldInfo, StructInfo } from '@fieldtags/core/check/struct-info'
export { NoAccess, ReadAll, ReadWriteAll } from './types/callers.ts'
export type { Action, Caller, Principal, Subject } from './types/callers.ts'
export type { Permissions, PermissionsOptions } from './types/permissions.ts'
export type { Registry } from './types/registry.ts'
export type { Accepted, Input, View } from './types/views.ts'

// oxlint-disable-next-line no-explicit-any
type Any = any
type Class<T> = abstract new (...parameters: never[]) => T
type Neutral<T> = NeutralOptions<T> & {
  roles?: never
  untagged?: never
  naming?: never
  cycles?: never
}

/** Filters values of `T` by its `@pex` and `@access` tags. In a static block, it gives the class its own rules. */
export function permissions<T, Role extends string = RolesIn<ViewsOf<T>>>(
  type: Class<T>,
  options?: Neutral<T>,
): Permissions<T, Role>
export function permissions<T, Role extends string = string>(
  type: Class<T>,
  options: PermissionsOptions<T>,
): Permissions<T, Role, never>
export function permissions<T = Any, Role extends string = RolesIn<ViewsOf<T>>>(
  options?: Neutral<NoInfer<T>>,
): Permissions<T, Role>
export function permissions<T = Any, Role extends string = string>(
  options: PermissionsOptions<NoInfer<T>>,
): Permissions<T, Role, never>
export function permissions(): unknown {
  throw unexpanded('permissions', permissions)
}

/** Getters and setters for the fields tagged `@accessor`: methods in a static block, else functions. */
export function accessors<T = unknown>(
  type?: Class<T>,
): OrElse<Generated<T, 'accessors'>, LooseAccessors>
export function accessors<T = unknown>(
  options: AccessorsOptions,
): OrElse<Generated<T, 'accessorsWithOptions'>, LooseAccessors>
export function accessors<T>(
  type: Class<T>,
  options: AccessorsOptions,
): OrElse<Generated<T, 'accessorsWithOptions'>, LooseAccessors>
export function accessors(): unknown {
  throw unexpanded('accessors', accessors)
}

/** The name that each field of `T` has under each tag. */
export function structTags<T>(type?: Class<T>): OrElse<Generated<T, 'tags'>, LooseTags<T>>
export function structTags<T>(
  options: StructTagsOptions & { flat: true },
): OrElse<Generated<T, 'flatTags'>, Record<string, string>>
export function structTags<T>(
  options: StructTagsOptions,
): OrElse<Generated<T, 'tagsWithOptions'>, LooseTags<T>>
export function structTags<T>(
  type: Class<T>,
  options: StructTagsOptions & { flat: true },
): OrElse<Generated<T, 'flatTags'>, Record<string, string>>
export function structTags<T>(
  type: Class<T>,
  options: StructTagsOptions,
): OrElse<Generated<T, 'tagsWithOptions'>, LooseTags<T>>
export function structTags(): unknown {
  throw unexpanded('structTags', structTags)
}

/** The whole model of `T`, as a literal. */
export function structInfo<T>(type?: Class<T>): StructInfo
export function structInfo(): unknown {
  throw unexpanded('structInfo', structInfo)
}

/** A caller made of principals, which may be built-in callers. `~builtIn` tells the views which, and is never set. */
export function subject(...principals: Principal[]): Subject & { readonly '~builtIn'?: false }
export function subject(
  ...principals: (Principal | BuiltInCaller)[]
): Subject & { readonly '~builtIn'?: boolean }
export function subject(): unknown {
  throw unexpanded('subject', subject)
}
