import { createParamDecorator, type ExecutionContext } from '@nestjs/common'

/** A header keeps the example short. A real application takes the role from its authentication guard. */
export function roleOf(context: ExecutionContext): string | undefined {
  return context.switchToHttp().getRequest<{ headers: Record<string, string> }>().headers['x-role']
}

export const Role = createParamDecorator((_, context) => roleOf(context))
