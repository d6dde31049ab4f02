import type { ExecutionContext } from '@nestjs/common';

/** Besides its roles, a caller has what `@derive` compares, such as `id`. */
export type Caller = { roles: readonly string[] } | null;

interface HasUser {
  user?: unknown;
}

/**
 * Who is calling: the `user` that your guard has set. Change this if your
 * users keep their roles elsewhere. `null` gets only what is open to all.
 */
export function callerOf(context: ExecutionContext): Caller {
  const user = userOf(context);
  if (typeof user !== 'object' || user === null) return null;
  const hasRoles = 'roles' in user && Array.isArray(user.roles);
  return hasRoles ? (user as Caller) : { ...user, roles: [] };
}

/** Never read from a payload or a handshake: the sender writes those. */
function userOf(context: ExecutionContext): unknown {
  switch (context.getType<string>()) {
    case 'http':
      return context.switchToHttp().getRequest<HasUser>().user;
    case 'graphql':
      // The context comes last but one, in a reference resolver too.
      return context.getArgByIndex<{ req?: HasUser } | undefined>(
        context.getArgs().length - 2,
      )?.req?.user;
    case 'rpc':
      return context.switchToRpc().getContext<HasUser | undefined>()?.user;
    case 'ws': {
      const client = context
        .switchToWs()
        .getClient<HasUser & { data?: HasUser }>();
      return client.user ?? client.data?.user;
    }
    default:
      return undefined;
  }
}
