// Finds the value in what each transport lets a handler return.
import { StreamableFile } from '@nestjs/common';
import {
  REDIRECT_METADATA,
  RENDER_METADATA,
  SSE_METADATA,
} from '@nestjs/common/constants.js';
import { Readable } from 'node:stream';
import type { Call } from './call.js';
import { keepClasses } from './classes.js';
import { filterForGraphql } from './graphql.js';
import { declares } from './rules.js';
import { hasFilteredEvents } from './subscription.js';
import { type Fields, hasFields, isObject } from './values.js';

const SERVER_EVENT = ['data', 'id', 'type', 'retry', 'comment'];
const GATEWAY_EVENT = ['data', 'event'];
const REDIRECT = ['url', 'statusCode'];

type Filter = (value: unknown) => unknown;

/** `isSeenAgain` says that interceptors of the app will get the result. */
export function filterResult(
  value: unknown,
  call: Call,
  isSeenAgain: boolean,
): unknown {
  const { handler, context, rules } = call;
  const filter: Filter = (original) => {
    const copy = call.filter(original);
    if (isSeenAgain) keepClasses(copy, original);
    return copy;
  };
  switch (context.getType<string>()) {
    case 'http':
      return filterForHttp(value, call, filter);
    case 'graphql':
      if (handler.kind !== 'Subscription') return filterForGraphql(value, call);
      if (rules && hasFilteredEvents(handler)) return value;
      throw call.fault(
        "sends events. Add @Returns(rules) or @Unfiltered('response').",
      );
    case 'ws':
      return hasOnly(value, GATEWAY_EVENT) && value['event']
        ? filterEvent(value, GATEWAY_EVENT, call, filter)
        : filter(value);
    default:
      // Nobody waits for an event's result, and an error would send it again.
      return handler.kind === 'event' && !rules ? undefined : filter(value);
  }
}

function filterForHttp(value: unknown, call: Call, filter: Filter): unknown {
  const { handler, context } = call;
  if (handler.ofMethod(RENDER_METADATA)) return filter(value);
  if (handler.ofMethod(REDIRECT_METADATA) && hasOnly(value, REDIRECT)) {
    return value;
  }
  if (handler.ofMethod(SSE_METADATA)) {
    if (!hasFields(value)) return value;
    return hasOnly(value, SERVER_EVENT)
      ? filterEvent(value, SERVER_EVENT, call, filter)
      : filter(value);
  }
  // As in `return response.send(row)`, which has answered.
  if (value === context.switchToHttp().getResponse()) return undefined;
  if (isFile(value)) return value;
  if (Object.prototype.toString.call(value) === '[object Response]') {
    const type = (value as Response).headers.get('content-type');
    if (!type?.includes('json')) return value;
    throw call.fault('returns a Response of JSON. Return the value itself.');
  }
  if (!isObject(value) || !(Symbol.asyncIterator in value)) {
    return filter(value);
  }
  const chunks = filterChunks(value as AsyncIterable<unknown>, filter);
  return value instanceof Readable ? Readable.from(chunks) : chunks;
}

/** Bytes have no fields that rules could name. */
export function isFile(value: unknown): boolean {
  if (value instanceof Readable) return !value.readableObjectMode;
  return value instanceof StreamableFile || ArrayBuffer.isView(value);
}

async function* filterChunks(chunks: AsyncIterable<unknown>, filter: Filter) {
  for await (const chunk of chunks) {
    yield isFile(chunk) || !hasFields(chunk) ? chunk : filter(chunk);
  }
}

function hasOnly(value: unknown, keys: string[]): value is Fields {
  return (
    isObject(value) &&
    keys.some((key) => key in value) &&
    Object.keys(value).every((key) => keys.includes(key))
  );
}

/** Filters an event's `data`. A heartbeat's plain text passes. */
function filterEvent(
  event: Fields,
  keys: string[],
  { rules }: Call,
  filter: Filter,
): unknown {
  const { data } = event;
  const isPlainData = isFile(data) || !hasFields(data);
  // A row whose fields are named like an event's is still a row.
  if (isPlainData && declares(rules, 'data')) return filter(event);
  const others = keys.filter((key) => key in event).map((k) => [k, event[k]]);
  return {
    ...(Object.fromEntries(others) as Fields),
    data: isPlainData ? data : filter(data),
  };
}
