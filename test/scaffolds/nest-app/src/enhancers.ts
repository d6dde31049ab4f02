import {
  type ArgumentsHost,
  type CanActivate,
  Catch,
  type ExceptionFilter,
  type ExecutionContext,
  HttpException,
  type NestInterceptor,
} from '@nestjs/common'
import { map, of, tap } from 'rxjs'

const USERS: Record<string, object> = {
  admin: { id: 9, roles: ['admin'] },
  owner: { id: 1, roles: [] },
  user: { id: 2, roles: ['user'] },
}

/** Believes the name that the caller gives. */
export const signIn: CanActivate = {
  canActivate(context: ExecutionContext) {
    const [first, second, third] = context.getArgs()
    const type = context.getType<string>()
    if (type === 'http') first.user = USERS[first.headers['x-user']]
    if (type === 'ws') first.data.user = USERS[first.handshake.auth.as]
    if (type === 'graphql') {
      const { req } = third
      req.user = USERS[req.headers?.['x-user'] ?? req.connectionParams.as]
    }
    if (type === 'rpc') {
      second.user = USERS[first.as]
      delete first.as
    }
    return true
  },
}

export const mapping = <T>(change: (value: T) => unknown): NestInterceptor => ({
  intercept: (_, next) => next.handle().pipe(map(change)),
})

export const envelope = mapping((data) => ({ ok: true, data, meta: { version: 1 } }))

/** A cache whose class doesn't say that it is one. */
export function remembering(): NestInterceptor {
  const answers = new Map<object, unknown>()
  return {
    intercept(context, next) {
      const key = context.getHandler()
      if (answers.has(key)) return of(answers.get(key))
      return next.handle().pipe(tap((value) => answers.set(key, value)))
    },
  }
}

@Catch()
export class CatchAll implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost) {
    const status = error instanceof HttpException ? error.getStatus() : 500
    host.switchToHttp().getResponse().status(status).json({ caught: status })
  }
}

/** Puts another function in the method's place, and copies no metadata. */
export function Replaced(_: object, __: string, descriptor: PropertyDescriptor) {
  const method = descriptor.value
  descriptor.value = function (...values: unknown[]) {
    return method.apply(this, values)
  }
}
