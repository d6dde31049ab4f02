// An interceptor between the handler and the filter may have wrapped the
// result, as in `{ data: result, at: now }`. A serializer may have copied it.
import type { Call } from './call.js';
import type { Handler } from './handler.js';
import { declares } from './rules.js';
import { type Fields, isObject } from './values.js';

const DEEPEST = 3;
/** A number or `null` could be anywhere, so it is only looked for here. */
const USUAL_KEYS = ['data', 'result', 'payload'];

type Path = string[];

/** Kept for an answer from a cache, where there is no result to look for. */
const lastEnvelopes = new WeakMap<Handler, { keys: string; path: Path }>();

/** `returned` holds the handler's result, unless the handler hasn't run. */
export function filterInEnvelope(
  value: unknown,
  returned: { result: unknown } | undefined,
  call: Call,
  filter: (value: unknown) => unknown,
): unknown {
  const { handler } = call;
  const keys = isEnvelopePart(value) ? Object.keys(value).join() : '';
  let path: Path = [];
  if (returned) {
    const found = pathOf(returned.result, value);
    if (!isTypeOfRules(found, returned.result, call)) path = found;
    if (path.length > 0) lastEnvelopes.set(handler, { keys, path });
  } else {
    const last = lastEnvelopes.get(handler);
    if (last?.keys === keys) path = last.path;
  }

  const replace = (holder: unknown, [key, ...rest]: Path): unknown => {
    if (key === undefined || !isObject(holder) || !(key in holder)) {
      return filter(holder);
    }
    const { [key]: content, ...beside } = holder;
    const inner = rest.reduce((one, step) => (one as Fields)?.[step], content);
    checkBeside(beside, [inner].flat(), call);
    const copy = Object.create(
      Object.getPrototypeOf(holder) as object,
    ) as Fields;
    return Object.assign(copy, holder, { [key]: replace(content, rest) });
  };
  return replace(value, path);
}

/** Whether the rules describe the envelope, as `permissions<{ data: User }>()` does. */
function isTypeOfRules([key]: Path, result: unknown, { rules }: Call): boolean {
  if (key === undefined || !declares(rules, key)) return false;
  const [row]: unknown[] = [result].flat();
  return !isObject(row) || !isTrueOfMost(row, (name) => declares(rules, name));
}

function isTrueOfMost(row: Fields, test: (key: string) => boolean): boolean {
  const keys = Object.keys(row);
  return keys.filter(test).length > keys.length / 2;
}

function pathOf(result: unknown, value: unknown): Path {
  if (value === result) return [];
  if (!isObject(result)) {
    const isThere = (one: unknown, key: string) =>
      USUAL_KEYS.includes(key) && (one ?? null) === (result ?? null);
    return search(value, isThere) ?? [];
  }
  // `{ ...row, manager }` is a row, even if the manager leads back to it.
  const isSpread =
    isObject(value) &&
    isTrueOfMost(result, (key) => key in value && value[key] === result[key]);
  if (isSpread) return [];
  const isCopy = (one: unknown) => isCopyOf(result, one);
  return (
    search(value, (one) => one === result) ??
    (isCopy(value) ? [] : (search(value, isCopy) ?? []))
  );
}

function isCopyOf(result: Fields, value: unknown): boolean {
  if (!isObject(value)) return false;
  if (Array.isArray(result) || Array.isArray(value)) {
    return (
      Array.isArray(result) &&
      Array.isArray(value) &&
      result.length === value.length
    );
  }
  return isTrueOfMost(result, (key) => key in value);
}

/** The shortest path to a member that passes the test. */
function search(
  value: unknown,
  test: (member: unknown, key: string) => boolean,
): Path | undefined {
  const queue: [unknown, Path][] = [[value, []]];
  for (const [holder, path] of queue) {
    if (!isEnvelopePart(holder) || path.length === DEEPEST) continue;
    for (const [key, member] of Object.entries(holder)) {
      if (test(member, key)) return [...path, key];
      queue.push([member, [...path, key]]);
    }
  }
  return undefined;
}

function isEnvelopePart(value: unknown): value is Fields {
  return isObject(value) && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** The rest of an envelope passes, unless it repeats a protected field. */
function checkBeside(beside: Fields, rows: unknown[], call: Call): void {
  const { rules, who } = call;
  const seen = new Set<object>([beside]);
  for (const holder of seen) {
    for (const [key, value] of Object.entries(holder)) {
      const isRepeated =
        declares(rules, key) &&
        !rules!.can!(who, 'read', key) &&
        (holder !== beside ||
          isObject(value) ||
          rows.some((row) => isObject(row) && row[key] === value));
      if (isRepeated || (isObject(value) && rows.includes(value))) {
        throw call.fault(`has an interceptor that sends "${key}" unfiltered.`);
      }
      if (isObject(value) && !ArrayBuffer.isView(value)) seen.add(value);
    }
  }
}
