import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  SetMetadata,
} from '@nestjs/common';
import {
  RESPONSE_PASSTHROUGH_METADATA,
  ROUTE_ARGS_METADATA,
} from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { map, type Observable } from 'rxjs';
import { callerOf } from './caller.js';

/** A result of `permissions<T>()`. */
interface Rules {
  extract(value: never, who: never): unknown;
}

const RESPONSE = Symbol('response rules');
const BODY = Symbol('body rules');

/** Filters what a route, or each route of a controller, returns. */
export const Returns = (rules: Rules) => SetMetadata(RESPONSE, rules);

/** Lets a route's response or body pass as it is. */
export const Unfiltered = (part: 'response' | 'body') =>
  SetMetadata(part === 'body' ? BODY : RESPONSE, 'unfiltered');

/** Applies `@Returns`. A route that lacks rules for an object fails with 500. */
@Injectable()
export class RulesInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const route = `${context.getClass().name}.${methodName(context)}`;
    const rules = declared(context, RESPONSE);
    if (takesRawBody(context) && !declared(context, BODY)) {
      throw new Error(
        `${route} takes @Body(). Use @Accept(), @Merge() or @Unfiltered('body').`,
      );
    }
    if (rules === 'unfiltered') return next.handle();
    if (answersItself(context)) {
      throw new Error(
        `${route} answers through @Res(). Add @Unfiltered('response').`,
      );
    }
    return next.handle().pipe(
      map((value: unknown) => {
        if (!rules) {
          if (!hasFields(value)) return value;
          throw new Error(
            `${route} returns fields. Add @Returns() or @Unfiltered('response').`,
          );
        }
        try {
          return rules.extract(value as never, callerOf(context) as never);
        } catch (cause) {
          // The server's fault, which must not look like a refused body.
          throw new Error(`${route} returns a wrong value: ${String(cause)}`);
        }
      }),
    );
  }
}

function declared(
  context: ExecutionContext,
  key: symbol,
): Rules | 'unfiltered' | undefined {
  return (Reflect.getMetadata(key, context.getHandler()) ??
    Reflect.getMetadata(key, context.getClass())) as Rules | undefined;
}

/** Plain text has no fields to protect, but the JSON text of an object has. */
function hasFields(value: unknown): boolean {
  if (typeof value !== 'string') return Object(value) === value;
  try {
    return hasFields(JSON.parse(value));
  } catch {
    return false;
  }
}

function routeMetadata(context: ExecutionContext, key: string): unknown {
  if (context.getType() !== 'http') return undefined;
  return Reflect.getMetadata(key, context.getClass(), methodName(context));
}

/** A decorator may have put a function with another name in the method's place. */
function methodName(context: ExecutionContext): string {
  const handler = context.getHandler();
  let owner = context.getClass().prototype as Record<string, unknown> | null;
  if (owner?.[handler.name] === handler) return handler.name;
  for (; owner; owner = Object.getPrototypeOf(owner) as typeof owner) {
    const members = Object.entries(Object.getOwnPropertyDescriptors(owner));
    const found = members.find(([, { value }]) => value === handler);
    if (found) return found[0];
  }
  return handler.name;
}

function parameters(context: ExecutionContext, kind: RouteParamtypes) {
  const all = routeMetadata(context, ROUTE_ARGS_METADATA) ?? {};
  return Object.entries(all as Record<string, { data?: unknown }>)
    .filter(([key]) => key.startsWith(`${kind}:`))
    .map(([, parameter]) => parameter);
}

/** `@Body('name')` picks one value by hand, which is the route's own choice. */
function takesRawBody(context: ExecutionContext): boolean {
  return parameters(context, RouteParamtypes.BODY).some(
    ({ data }) => typeof data !== 'string' || data === '',
  );
}

function answersItself(context: ExecutionContext): boolean {
  return (
    parameters(context, RouteParamtypes.RESPONSE).length > 0 &&
    !routeMetadata(context, RESPONSE_PASSTHROUGH_METADATA)
  );
}
