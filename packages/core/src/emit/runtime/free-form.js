/** @import { Caller, Data, Name } from "./types.ts" */
import { LIMITS } from "../../limits.ts";
import { checkDepth, fail, within } from "./errors.js";
import { withJson } from "./json.js";
import { isPlain, isScalar, isValue } from "./kinds.js";
import { endWriting, leadsBack, startWriting } from "./relations.js";
import { RULES } from "./symbols.js";

/**
 * Free-form data is searched for instances that carry rules. In JavaScript, where no type
 * says that a field is free-form, any other instance is refused.
 * @type {(method: string, value: Data, caller: Caller, depth: number, name?: Name, untyped?: boolean) => unknown}
 */
export function freeForm(method, value, caller, depth, name, untyped) {
  if (Object(value) !== value || (typeof value === "function" && !value.toJSON)) return value;
  if (value[RULES]) return value[RULES].filter(method, value, caller, depth, name);
  if (isValue(value)) return value;
  try {
    checkDepth(depth);
    startWriting(value, caller);
    /** @type {(item: unknown, at: Data) => unknown} */
    const filter = (item, at) => freeForm(method, item, caller, depth + 1, at, untyped);
    /** @type {(entries: Data) => [Data, unknown][]} */
    const onward = (entries) => (caller.writing ? [...entries].filter((entry) => !leadsBack(entry[1], caller)) : [...entries]);
    if (Array.isArray(value) && !caller.writing) return Array.from(value, filter);
    if (Array.isArray(value)) return onward(value.entries()).map(([at, item]) => filter(item, at));
    if (value instanceof Set || value instanceof Map) {
      const copy =
        value instanceof Set
          ? new Set(onward([...value].entries()).map(([at, item]) => filter(item, at)))
          : new Map(onward(value).map(([at, item]) => [filter(at, undefined), filter(item, isScalar(at) ? at : undefined)]));
      return method === "clean" ? copy : withJson(copy);
    }
    if (value instanceof Promise || (untyped && !isPlain(value))) fail("FIELD_SHAPE", undefined, "expected plain data");
    const data = typeof value.toJSON === "function" ? value.toJSON() : value;
    if (data !== value && leadsBack(data, caller)) return undefined;
    if (data !== value) return isScalar(data) && !isPlain(value) ? value : filter(data, undefined);
    const before = Object.entries(value);
    const after = onward(before).map(([at, item]) => [at, filter(item, at)]);
    const isSame = !isPlain(value) && before.every(([, item], i) => i < after.length && Object.is(item, after[i]?.[1]));
    return isSame ? value : Object.fromEntries(after);
  } catch (error) {
    throw within(error, name);
  } finally {
    endWriting(value, caller);
  }
}

/** @type {(value: unknown, depth: number, name: Name) => unknown} */
export function acceptFreeForm(value, depth, name) {
  if (typeof value !== "object" || value === null || !(Array.isArray(value) || isPlain(value))) return value;
  try {
    checkDepth(depth);
    if (Array.isArray(value)) return Array.from(value, (item, i) => acceptFreeForm(item, depth + 1, i));
    const entries = Object.entries(value).filter(([at]) => at !== "__proto__");
    return Object.fromEntries(entries.map(([at, item]) => [at, acceptFreeForm(item, depth + 1, at)]));
  } catch (error) {
    throw within(error, name);
  }
}

/**
 * What an `@opaque` field holds stays as it is, unless JSON would lose a map or a set in it.
 * Then that is copied, with the arrays and plain objects on the way to it. An instance is never copied.
 * @type {(value: Data, depth: number, seen?: Map<unknown, unknown>) => unknown}
 */
export function sendable(value, depth, seen) {
  if (typeof value !== "object" || value === null || typeof value.toJSON === "function") return value;
  const isCollection = value.constructor === Map || value.constructor === Set;
  if (depth > LIMITS.valueDepth || !(isCollection || Array.isArray(value) || isPlain(value))) return value;
  const copies = seen ?? new Map();
  if (copies.has(value)) return copies.get(value);
  copies.set(value, value);
  const before = isCollection ? [...value.values()] : Object.values(value);
  const after = before.map((item) => sendable(item, depth + 1, copies));
  if (value instanceof Set) copies.set(value, withJson(new Set(after)));
  else if (value instanceof Map) copies.set(value, withJson(new Map([...value.keys()].map((at, i) => [at, after[i]]))));
  else if (after.some((item, i) => !Object.is(item, before[i]))) {
    const entries = Object.fromEntries(Object.keys(value).map((at, i) => [at, after[i]]));
    copies.set(value, Array.isArray(value) ? Object.assign(value.slice(), entries) : entries);
  }
  return copies.get(value);
}
