import type { Type } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { Call } from './call.js';
import { filterForGraphql } from './graphql.js';
import { Handler } from './handler.js';
import type { Fields } from './values.js';

const OPTIONS = 'graphql:subscription_options;';

type Arguments = [Fields | undefined, unknown, unknown, { fieldName: string }];

const filtered = new WeakSet<object>();

export function hasFilteredEvents({ method }: Handler): boolean {
  return filtered.has(method);
}

/** Filters last, so that `filter` and `resolve` still see the whole payload. */
export function filterEvents(handler: Handler): void {
  const { method } = handler;
  if (filtered.has(method)) return;
  filtered.add(method);
  const options = handler.ofMethod<{
    resolve?: (...values: Arguments) => unknown;
  }>(OPTIONS);

  async function resolve(this: object, ...values: Arguments) {
    const [payload, , , { fieldName }] = values;
    const value = await (options?.resolve
      ? Reflect.apply(options.resolve, this, values)
      : payload?.[fieldName]);
    // A subclass may have other rules for the method that it inherits.
    const own = Handler.of(this.constructor as Type, method);
    if (!own.rules) return value;
    const context = new ExecutionContextHost(values, own.type, method as Type);
    context.setType('graphql');
    return filterForGraphql(value, new Call(own, context));
  }
  Reflect.defineMetadata(OPTIONS, { ...options, resolve }, method);
}
