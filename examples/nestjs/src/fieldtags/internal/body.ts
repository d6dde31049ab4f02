// A parameter that Swagger and the pipes take for `@Body()`, though the rules
// see the body first.
import { BadRequestException, type ExecutionContext } from '@nestjs/common';
import {
  CUSTOM_ROUTE_ARGS_METADATA,
  PARAMTYPES_METADATA,
  ROUTE_ARGS_METADATA,
} from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { callerOf } from '../caller.js';
import type { BodyRules, Parameter } from './handler.js';
import { OWN_PIPING, OwnPiping, type Pipes } from './hooks.js';
import { prepareSoon } from './prepare.js';
import { Refusal, refusalFor } from './refusal.js';
import { declares, READ_ALL, READ_WRITE_ALL, type Rules } from './rules.js';
import { type Fields, isObject, isPlain, layered } from './values.js';

export interface Sent {
  /** Under wire names. */
  body: object;
  who: never;
  /** Whether the parameter has a class, a schema or a pipe of its own. */
  isDescribed: boolean;
  /** Gives what the pipes make of the result of `accept`. */
  piped: (accept: (body: object) => unknown) => Promise<unknown>;
}

export function bodyParameter(
  given: BodyRules,
  take: (sent: Sent) => Promise<unknown>,
): ParameterDecorator {
  return (target, name, index) => {
    const parameter: Parameter = { index, pipes: [OWN_PIPING], body: given };
    parameter.factory = (key, context) =>
      new OwnPiping(async (pipes) => {
        try {
          const body = bodyOf(context, key, given.rules as Rules);
          return await take({
            body,
            who: callerOf(context) as never,
            isDescribed: isDescribed(parameter),
            piped: (accept) => acceptAndPipe(body, accept, pipes),
          });
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          throw await refusalFor(context.getType(), error);
        }
      });

    const key = `${RouteParamtypes.BODY}:${index}${CUSTOM_ROUTE_ARGS_METADATA}`;
    update<object>(ROUTE_ARGS_METADATA, target.constructor, name!, (all) => ({
      ...all,
      [key]: parameter,
    }));
    // The declared type of a `Merge` is a function, which no body is.
    const type = given.type ?? (given.decorator === 'Merge' && Object);
    if (type) {
      update<unknown[]>(PARAMTYPES_METADATA, target, name!, (types = []) =>
        Object.assign([...types], { [index]: type }),
      );
    }
    prepareSoon(target);
  };
}

function isDescribed({ body, schema, pipes }: Parameter): boolean {
  const hasClass = body?.type !== undefined && body.type !== Object;
  return hasClass || schema !== undefined || pipes.length > 1;
}

function update<T>(
  key: string,
  target: object,
  name: string | symbol,
  change: (value: T | undefined) => T,
): void {
  const value = Reflect.getMetadata(key, target, name) as T | undefined;
  Reflect.defineMetadata(key, change(value), target, name);
}

/** What a call carries: its body, its payload or its arguments. */
export function payloadOf(context: ExecutionContext): unknown {
  const transport = context.getType();
  if (transport !== 'http') {
    return context.getArgByIndex(transport === 'rpc' ? 0 : 1);
  }
  return context.switchToHttp().getRequest<{ body?: unknown }>().body;
}

/** `key` is the `'input'` of `@Args('input')`. */
function bodyOf(context: ExecutionContext, key: unknown, rules: Rules): object {
  const payload = payloadOf(context);
  const body =
    typeof key === 'string' && isObject(payload) ? payload[key] : payload;
  if (!isObject(body)) {
    const error = new Error('The body must be a JSON object or list.');
    throw Object.assign(error, { code: 'FIELD_SHAPE' });
  }
  const isGraphql = context.getType<string>() === 'graphql';
  return isGraphql ? underWireNames(body, rules) : body;
}

/** A GraphQL input has the fields' own names, and `accept` reads wire names. */
function underWireNames(input: Fields, rules: Rules): object {
  const body = layered(input, rules.extract(input as never, READ_ALL));
  const update = 'update' as never;
  const read = rules.accept(body, READ_WRITE_ALL, update, {} as never);
  const lost = Object.keys(input).find(
    (name) =>
      input[name] !== undefined &&
      (read as Fields)[name] === undefined &&
      declares(rules, name),
  );
  if (lost === undefined) return body as object;
  throw new BadRequestException(`The @json tag of ${lost} leaves it out.`);
}

async function acceptAndPipe(
  body: object,
  accept: (body: object) => unknown,
  pipes: Pipes,
): Promise<unknown> {
  const undeclared = new Set<string | symbol>(Object.keys(body));
  const watched = new Proxy(body, {
    get(target, key): unknown {
      undeclared.delete(key);
      return Reflect.get(target, key);
    },
  });
  let accepted: unknown;
  try {
    accepted = accept(isPlain(body) ? watched : body);
  } catch (error) {
    // Where a validator refuses the body too, clients expect its message.
    if (error instanceof Refusal && error.code === 'FIELD_SHAPE') {
      await pipes(body);
    }
    throw error;
  }
  if (!isPlain(body) || !isPlain(accepted)) return pipes(accepted);

  // `forbidNonWhitelisted` gets to see the dropped keys, but not their values.
  const dropped = [...undeclared].filter((key) => !(key in accepted));
  const blanks = Object.fromEntries(dropped.map((key) => [key, undefined]));
  const result = await pipes({ ...accepted, ...blanks });
  for (const key of dropped as string[]) {
    if (isObject(result) && result[key] === undefined) delete result[key];
  }
  return result;
}
