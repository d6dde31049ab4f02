import type { ExecutionContext } from '@nestjs/common';

/** Besides its roles, a caller has what `@derive` compares, such as `id`. */
export type Caller = { roles: readonly string[] } | null;

/**
 * Who is calling: the `request.user` that your guard has set. Change this if
 * your users keep their roles elsewhere. `null` gets only what is open to all.
 */
export function callerOf(context: ExecutionContext): Caller {
  if (context.getType() !== 'http') return null;
  const { user } = context.switchToHttp().getRequest<{ user?: unknown }>();
  if (typeof user !== 'object' || user === null) return null;
  const hasRoles = 'roles' in user && Array.isArray(user.roles);
  return hasRoles ? (user as Caller) : { ...user, roles: [] };
}
