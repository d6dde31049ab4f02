// The two methods of Nest that this folder wraps. Its public API can't reach
// field resolvers or a hybrid app's microservices with an interceptor, and
// can't put a step before the global pipes.
import type { NestInterceptor, PipeTransform, Type } from '@nestjs/common';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { PipesConsumer } from '@nestjs/core/pipes/pipes-consumer.js';

type Method = (...values: unknown[]) => unknown;

export function unfitNest(): Error {
  return new Error(
    "fieldtags can't filter under this version of Nest. Update fieldtags, and run its init.",
  );
}

/** Lets `arrange` choose the interceptors of each call, in every transport. */
export function arrangeInterceptors(
  arrange: (
    interceptors: NestInterceptor[],
    type: Type,
    method: object,
  ) => NestInterceptor[],
): void {
  const consumer = InterceptorsConsumer.prototype as { intercept: unknown };
  const intercept = consumer.intercept as Method;
  consumer.intercept = function (
    interceptors: NestInterceptor[] | undefined,
    args: unknown[],
    instance: object,
    method: object,
    ...rest: unknown[]
  ) {
    const type = Reflect.getPrototypeOf(instance)!.constructor as Type;
    const declared = declaredMethod(instance, method);
    const arranged = arrange(interceptors ?? [], type, declared);
    const values = [arranged, args, instance, method, ...rest];
    return Reflect.apply(intercept, this, values);
  };
}

/** After `this.list = this.list.bind(this)`, Nest calls a copy without metadata. */
function declaredMethod(instance: object, method: object): object {
  if (Reflect.getOwnMetadataKeys(method).length > 0) return method;
  const [name] =
    Object.entries(instance).find(([, own]) => own === method) ?? [];
  const prototype = Object.getPrototypeOf(instance) as Record<string, object>;
  return (name && prototype[name]) || method;
}

/** Runs a parameter's pipes on a value, as Nest does for `@Body()`. */
export type Pipes = (value: unknown) => Promise<unknown>;

/** The value of a parameter that runs its pipes by itself. */
export class OwnPiping {
  constructor(readonly run: (pipes: Pipes) => Promise<unknown>) {}
}

/** Keeps Nest from skipping the pipes, and fails if they aren't handed over. */
export const OWN_PIPING: PipeTransform = {
  transform(value: unknown) {
    if (value instanceof OwnPiping) throw unfitNest();
    return value;
  },
};

const consumer = PipesConsumer.prototype as { apply: unknown };
const apply = consumer.apply as Method;
consumer.apply = function (value: unknown, metadata: object, pipes: unknown) {
  if (!(value instanceof OwnPiping)) {
    return Reflect.apply(apply, this, [value, metadata, pipes]);
  }
  const ofBody = { ...metadata, type: RouteParamtypes.BODY };
  return value.run(
    (body) =>
      Reflect.apply(apply, this, [body, ofBody, pipes]) as Promise<unknown>,
  );
};
