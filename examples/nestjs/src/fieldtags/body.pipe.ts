import {
  BadRequestException,
  createParamDecorator,
  type ExecutionContext,
  type PipeTransform,
} from '@nestjs/common';
import { type Caller, callerOf } from './caller.js';

/** A result of `permissions<T>()`. */
interface Rules {
  accept(body: unknown, who: never, action: never, options: never): unknown;
  patch(current: never, body: unknown, who: never, options: never): unknown;
}

interface Sent {
  body: unknown;
  who: Caller;
}

/** A field that the caller may not write is a 403. `'drop'` would ignore it. */
const OPTIONS = { denied: 'throw' } as never;

/** A pipe doesn't see the request, so this hands it the caller with the body. */
const BodyAndCaller = createParamDecorator(
  (_: unknown, context: ExecutionContext): Sent => ({
    body: context.switchToHttp().getRequest<{ body?: unknown }>().body,
    who: callerOf(context),
  }),
);

class BodyPipe implements PipeTransform<Sent> {
  constructor(private readonly take: (body: object, who: never) => unknown) {}

  transform({ body, who }: Sent): unknown {
    if (typeof body !== 'object' || body === null) {
      throw new BadRequestException('The body must be a JSON object or list.');
    }
    return this.take(body, who as never);
  }
}

/** In the place of `@Body()`: the body of a create, under the fields' names. */
export const Accept = (rules: Pick<Rules, 'accept'>) =>
  BodyAndCaller(
    new BodyPipe((body, who) =>
      rules.accept(body, who, 'create' as never, OPTIONS),
    ),
  );

/** Gives a copy of the stored value with the body's changes. */
export type Merge<T> = (stored: T) => T;

/** In the place of `@Body()`, for an update. Who owns it depends on what is stored. */
export const Merge = (rules: Pick<Rules, 'patch'>) =>
  BodyAndCaller(
    new BodyPipe(
      (body, who) => (stored: never) => rules.patch(stored, body, who, OPTIONS),
    ),
  );
