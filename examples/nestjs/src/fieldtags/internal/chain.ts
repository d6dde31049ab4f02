// Puts the filter among the app's own interceptors. From the outside in:
//
//   global ones → the filter → those that need the whole value → the handler
import type { NestInterceptor, Type } from '@nestjs/common';
import { INTERCEPTORS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { catchError, defer, finalize, map, of, tap } from 'rxjs';
import { Call } from './call.js';
import { filterInEnvelope } from './envelope.js';
import { mayResolve } from './graphql.js';
import { Handler, RESPONSE } from './handler.js';
import { filterSending } from './passthrough.js';
import { checkCall } from './problems.js';
import { Refusal, refusalFor } from './refusal.js';
import { filterResult } from './result.js';
import { hasFields } from './values.js';

/**
 * Global interceptors that run inside the filter, by the name of their class
 * or a base of it. A cache outside would give one caller's view to the next.
 */
const NEEDS_WHOLE_VALUE = /Cache|Serializ/;

/** The classes of an app with FieldtagsModule, whose handlers all need rules. */
export const governed = new WeakSet<Type>();

/** `isMarked` says that RulesInterceptor was among the interceptors. */
export function withRules(
  interceptors: NestInterceptor[],
  type: Type,
  method: object,
  isMarked: boolean,
): NestInterceptor[] {
  const handler = Handler.of(type, method);
  const isOurs = governed.has(type) || handler.declared(RESPONSE);
  if (!isMarked && !(handler.kind && isOurs)) return interceptors;

  const position = positionOfFilter(interceptors, handler);
  const [outside, inside] = [
    interceptors.slice(0, position),
    interceptors.slice(position),
  ];
  const isFiltered = !handler.isUnfiltered(RESPONSE);
  let returned: { result: unknown } | undefined;
  let hasFilterAnswered = false;

  const outermost: NestInterceptor = {
    intercept: (context, next) =>
      next.handle().pipe(
        tap((value) => {
          if (hasFilterAnswered || !hasFields(value)) return;
          throw new Call(handler, context).fault(
            "was answered by a global interceptor, perhaps with another caller's view. Add its class to NEEDS_WHOLE_VALUE in fieldtags/internal/chain.ts.",
          );
        }),
      ),
  };

  const filter: NestInterceptor = {
    intercept(context, next) {
      const call = new Call(handler, context);
      const answered = () => (hasFilterAnswered = true);
      const filterOne = (value: unknown) =>
        filterResult(value, call, outside.length > 0);
      return defer(() => {
        checkCall(handler, context);
        if (!isFiltered) return next.handle();
        if (handler.kind === 'field' && mayResolve(call) === false) {
          return of(null);
        }
        return next
          .handle()
          .pipe(
            map((value) => filterInEnvelope(value, returned, call, filterOne)),
          );
      }).pipe(tap({ next: answered, error: answered, complete: answered }));
    },
  };

  const innermost: NestInterceptor = {
    intercept(context, next) {
      const canSend =
        context.getType() === 'http' &&
        handler.parametersOf(RouteParamtypes.RESPONSE).length > 0;
      const stop =
        isFiltered && canSend
          ? filterSending(new Call(handler, context))
          : () => {};
      return next.handle().pipe(
        tap({ next: stop, error: stop, complete: stop }),
        finalize(stop),
        tap((result: unknown) => (returned = { result })),
        // Here, so that the app's interceptors and filters get a 400 or 403.
        catchError(async (error: unknown) => {
          if (!(error instanceof Refusal)) throw error;
          throw await refusalFor(context.getType(), error);
        }),
      );
    },
  };

  const isWatched = isFiltered && handler.rules && outside.length > 0;
  const chain = [...outside, filter, ...inside, innermost];
  return isWatched ? [outermost, ...chain] : chain;
}

/** Outside of all that a class or a method names: those may add to a row. */
function positionOfFilter(
  interceptors: NestInterceptor[],
  { type, method }: Handler,
): number {
  const named = [type, method].flatMap(
    (target) =>
      (Reflect.getMetadata(INTERCEPTORS_METADATA, target) ?? []) as Type[],
  );
  const position = interceptors.findIndex(
    (one) =>
      needsWholeValue(one) ||
      named.some(
        (own: unknown) =>
          own === one || (typeof own === 'function' && one instanceof own),
      ),
  );
  return position < 0 ? interceptors.length : position;
}

function needsWholeValue(interceptor: object): boolean {
  const prototype = Object.getPrototypeOf(interceptor) as object | null;
  if (!prototype) return false;
  const { name } = prototype.constructor;
  return NEEDS_WHOLE_VALUE.test(name) || needsWholeValue(prototype);
}
