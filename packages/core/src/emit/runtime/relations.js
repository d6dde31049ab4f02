/** @import { Caller, Data } from "./types.ts" */
import { isPlain } from "./kinds.js";
import { own } from "./objects.js";
import { SOURCE } from "./symbols.js";

/**
 * An entity of which MikroORM knows only the key.
 * @type {(value: Data) => boolean}
 */
export function isUnloaded(value) {
  return value?.__helper?.__initialized === false && !isPlain(value);
}

/**
 * What MikroORM's Collection, Reference or ScalarReference holds now. They are told by their
 * methods, which versions 6 and 7 share, and which an entity's own `isInitialized` isn't enough for.
 * @type {(value: Data) => Data}
 */
export function heldBy(value) {
  if (typeof value?.isInitialized !== "function" || typeof value.load !== "function") return value;
  if (typeof value.loadItems === "function") return value.getItems(false);
  return typeof value.unwrap === "function" ? value.unwrap() : value;
}

/** @type {(value: Data) => Data} */
export function ifLoaded(value) {
  const held = heldBy(value);
  return (held === value ? isUnloaded(value) : !value.isInitialized()) ? undefined : held;
}

/**
 * A lean document has a plain object where its type has a map.
 * @type {(value: Data, numeric?: boolean) => Iterable<[unknown, unknown]>}
 */
export function entriesOfMap(value, numeric) {
  if (value instanceof Map) return value;
  return Object.entries(value).map(([at, item]) => [numeric && String(+at) === at ? +at : at, item]);
}

/** @type {(current: Data, key: string) => unknown} */
export function storedEntry(current, key) {
  return typeof current?.get === "function" ? current.get(key) : current ? own(current, key) : undefined;
}

/** @type {(value: Data, caller: Caller) => void} */
export function startWriting(value, caller) {
  caller.writing?.add(value[SOURCE] ?? value);
}

/** @type {(value: Data, caller: Caller) => void} */
export function endWriting(value, caller) {
  caller.writing?.delete(value[SOURCE] ?? value);
}

/** @type {(value: Data, caller: Caller) => boolean} */
export function leadsBack(value, caller) {
  return caller.writing !== undefined && caller.writing.has(value?.[SOURCE] ?? value);
}
