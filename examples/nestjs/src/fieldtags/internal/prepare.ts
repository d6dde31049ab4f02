// What must be done to a class after all its decorators have run, and before
// Nest registers its handlers.
import { SetMetadata, type Type } from '@nestjs/common';
import {
  CUSTOM_ROUTE_ARGS_METADATA,
  ROUTE_ARGS_METADATA,
} from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { Handler, type Parameter } from './handler.js';
import { OWN_PIPING, OwnPiping } from './hooks.js';
import { filterEvents } from './subscription.js';

/** For a decorator, which can't know whether others come after it. */
export function prepareSoon(target: object): void {
  const type = typeof target === 'function' ? target : target.constructor;
  queueMicrotask(() => Handler.allOf(type as Type).forEach(prepare));
}

/** `SetMetadata`, but it outlasts a decorator that replaces the method. */
export function lastingMetadata(key: symbol, value: unknown) {
  return (target: object, name?: string | symbol, descriptor?: object) => {
    SetMetadata(key, value)(target, name!, descriptor!);
    if (name === undefined) return;
    queueMicrotask(() => {
      const method = Reflect.get(target, name) as object;
      if (Reflect.hasMetadata(key, method)) return;
      Reflect.defineMetadata(key, value, method);
    });
  };
}

export function prepare(handler: Handler): void {
  adoptSources(handler);
  if (handler.kind === 'field') declareArguments(handler);
  if (handler.kind === 'Subscription' && handler.rules) filterEvents(handler);
}

/** In `@Args('input') @Accept(rules)`, the first only says where the body is. */
function adoptSources({ parameters }: Handler): void {
  for (const parameter of Object.values(parameters)) {
    const key = `${RouteParamtypes.BODY}:${parameter.index}`;
    const source = parameters[key];
    if (!parameter.body || !source) continue;
    parameter.data = source.data;
    parameter.schema = source.schema;
    parameter.pipes = [...source.pipes, ...parameter.pipes];
    parameter.hasSource = true;
    delete parameters[key];
  }
}

/** GraphQL calls a field resolver directly if no parameter has a decorator. */
function declareArguments({ parameters, type, name }: Handler): void {
  if (Object.keys(parameters).length > 0) return;
  // The parent, the arguments, the context and the info, which no pipe is to see.
  const entries = [0, 1, 2, 3].map((index): [string, Parameter] => [
    `${CUSTOM_ROUTE_ARGS_METADATA}:${index}`,
    {
      index,
      pipes: [OWN_PIPING],
      factory: (_, context) =>
        new OwnPiping(() => Promise.resolve(context.getArgByIndex(index))),
    },
  ]);
  const all = Object.fromEntries(entries);
  Reflect.defineMetadata(ROUTE_ARGS_METADATA, all, type, name);
}
