/** @import { Caller, Data, Layout, Trail } from "./types.ts" */
import { checkDepth, deny } from "./errors.js";
import { isObject, isPlain, isValue } from "./kinds.js";
import { dataOf, keepPrototype, own } from "./objects.js";
import { entriesOfMap, heldBy } from "./relations.js";
import { RULES } from "./symbols.js";

/**
 * Not by assignment: a setter could change what the copy shares with the stored value.
 * @type {(object: object, name: string, value: unknown, enumerable?: boolean) => void}
 */
export function define(object, name, value, enumerable = true) {
  Object.defineProperty(object, name, { value, enumerable, writable: true, configurable: true });
}

/**
 * A shallow copy of a stored object. An ORM document's own keys are its internals, so it gives a
 * plain object of its fields. Getters that lose their class stay readable, and are not assigned on.
 * @type {(value: Data, type: Layout) => object}
 */
export function copyOf(value, { fields, getters, isClass, isSealed, isRecord }) {
  const isDocument = !isClass && !isPlain(value) && typeof value.toJSON === "function";
  const copy = isDocument ? { ...(isRecord && dataOf(value)) } : { ...value };
  if (!isDocument && !isSealed) keepPrototype(copy, value);
  for (const name of isPlain(copy) ? [...fields, ...getters] : fields) {
    const item = name in Object.prototype ? own(value, name) : value[name];
    if (item !== undefined) define(copy, name, item, !getters.includes(name) || Object.hasOwn(copy, name));
  }
  return copy;
}

/**
 * What a value takes along into another branch: the fields that both have, and keys that no branch declares.
 * @type {(value: Data, kept: string[], declared?: string[]) => object}
 */
export function carriedOver(value, kept, declared) {
  const others = declared && isPlain(value) ? Object.keys(value).filter((name) => !declared.includes(name)) : [];
  const entries = [...kept, ...others].map((name) => [name, name in Object.prototype ? own(value, name) : value[name]]);
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

/**
 * Stored values may hold each other. One object can also stand for several types, and is checked as each.
 * @type {(seen: Map<unknown, unknown[]>, value: unknown, type: unknown) => boolean}
 */
export function isFirstVisit(seen, value, type) {
  const types = seen.get(value) ?? [];
  if (types.includes(type)) return false;
  seen.set(value, [...types, type]);
  return true;
}

/**
 * The part of `stored` that `next` no longer has, as plain data. `made` gets each object in it.
 * @type {(held: Data, next: Data, made: Map<unknown, object>, depth: number) => unknown}
 */
export function lostPart(held, next, made, depth) {
  const stored = heldBy(held);
  if (typeof stored !== "object" || isValue(stored) || made.has(stored)) return null;
  checkDepth(depth);
  const part = {};
  made.set(stored, part);
  if (Array.isArray(stored) || stored instanceof Set)
    return Array.from(stored, (item) => lostPart(item, undefined, made, depth + 1));
  const isMap = stored instanceof Map || next instanceof Map;
  /** @type {(key: Data) => unknown} */
  const after = (key) => (next instanceof Map ? next.get(key) : next && isObject(next) ? own(next, key) : undefined);
  /** @type {[Data, unknown][]} */
  const entries = [...entriesOfMap(stored)]
    .filter(([key, item]) => item !== undefined && typeof item !== "function" && !Object.is(item, after(key)))
    .map(([key, item]) => [key, lostPart(item, after(key), made, depth + 1)]);
  if (isMap) return new Map(entries);
  for (const [key, item] of entries) define(part, key, item);
  return part;
}

/**
 * Whether an instance's own rules forbid it to become `next`. They can only strike keys from a body,
 * so they are shown what would be lost as one.
 * @type {(stored: Data, next: object | undefined, caller: Caller, depth: number, type?: string) => boolean}
 */
export function forbids(stored, next, caller, depth, type = "") {
  const made = new Map();
  const lost = lostPart(stored, next, made, depth);
  const count = () => [...made.values()].reduce((sum, part) => sum + Object.keys(part).length, 0);
  const before = count();
  stored[RULES].restrict(lost, stored, caller, depth, undefined, type);
  return count() < before;
}

/**
 * Takes back each change to an instance that would lose a field which its own rules protect.
 * @type {(out: Data, stored: Data, changed: string[], caller: Caller, depth: number, trail: Trail | undefined, type: string, wireOf: (name: string) => string) => void}
 */
export function undoForbidden(out, stored, changed, caller, depth, trail, type, wireOf) {
  for (const name of changed) {
    if (Object(stored[name]) !== stored[name] || !forbids(stored, { ...stored, [name]: out[name] }, caller, depth, type))
      continue;
    define(out, name, stored[name]);
    deny(trail, wireOf(name));
  }
}

/** @type {(value: Data, caller: Caller, depth: number, seen: Map<unknown, unknown[]>) => boolean} */
export function locksFreeForm(value, caller, depth, seen) {
  if (typeof value !== "object" || isValue(value) || !isFirstVisit(seen, value, locksFreeForm)) return false;
  checkDepth(depth);
  if (value[RULES] && forbids(value, undefined, caller, depth)) return true;
  const items = value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value);
  return items.some((item) => locksFreeForm(item, caller, depth + 1, seen));
}
