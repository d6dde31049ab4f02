import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common'
import { Reflector } from '@nestjs/core'
import { map, type Observable } from 'rxjs'
import { roleOf } from './role'

interface Rules {
  extract(value: unknown, who: string | undefined): unknown
}

/** Names the `permissions<T>()` that filters what a controller or a handler returns. */
export const FilteredBy = Reflector.createDecorator<Rules>()

/** Takes the place of ClassSerializerInterceptor. It filters plain rows as well as instances. */
@Injectable()
export class PermissionsInterceptor implements NestInterceptor {
  constructor(private readonly reflector: Reflector) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const targets = [context.getHandler(), context.getClass()]
    const rules = this.reflector.getAllAndOverride(FilteredBy, targets)
    // A forgotten decorator must not let a whole entity out.
    if (!rules) throw new Error(`${context.getHandler().name} needs @FilteredBy().`)
    return next.handle().pipe(map((value) => rules.extract(value, roleOf(context))))
  }
}
