/** @import { Data } from "./types.ts" */
import { isPlain, tagOf } from "./kinds.js";
import { heldBy } from "./relations.js";
import { BUILT_IN, NO_ACCESS } from "./symbols.js";

/**
 * The caller, if `@derive` is asked about it.
 * @type {(who: Data) => object | undefined}
 */
export function askerOf(who) {
  if (typeof who !== "object" || who === null || Array.isArray(who)) return undefined;
  return who[BUILT_IN] === NO_ACCESS ? undefined : who;
}

/**
 * A class with rules of its own is handed the caller, and may not know that these roles are derived.
 * @type {(who: Data, derived: unknown[]) => unknown}
 */
export function unclaimed(who, derived) {
  const claimed = who?.roles ?? who;
  if (Array.isArray(claimed) ? !claimed.some((role) => derived.includes(role)) : !derived.includes(claimed)) return who;
  const roles = [claimed].flat().filter((role) => !derived.includes(role));
  return claimed === who ? roles : new Proxy({}, { get: (_, key) => (key === "roles" ? roles : who[key]) });
}

/**
 * The text of an id such as an ObjectId. Any other object has none, and matches nothing.
 * @type {(value: Data) => unknown}
 */
export function idText(value) {
  if (typeof value !== "object" || value === null) return value;
  if (tagOf(value) === "Uint8Array") return value.length > 0 ? "bytes " + value.join() : undefined;
  if (isPlain(value) || Array.isArray(value) || ArrayBuffer.isView(value) || tagOf(value) === "Date") return undefined;
  const text = value.toString?.();
  return typeof text === "string" && !text.startsWith("[object ") ? text : undefined;
}

/** @type {(a: unknown, b: unknown) => boolean} */
export function isSameId(a, b) {
  return typeof a === "number" ? a === b : isSameText(a, b);
}

/**
 * Apart from `isSameId`, so that the engine finds that one small enough to inline everywhere.
 * @type {(a: unknown, b: unknown) => boolean}
 */
export function isSameText(a, b) {
  const id = typeof a === "object" ? idText(a) : a;
  return id === (typeof b === "object" ? idText(b) : b) && id != null && id !== "" && typeof id !== "function";
}

/** @type {(id: unknown, held: Data) => boolean} */
export function isAmong(id, held) {
  const list = Array.isArray(held) ? held : heldBy(held);
  if (!Array.isArray(list) && !(list instanceof Set)) return false;
  for (const item of list) if (isSameId(id, item)) return true;
  return false;
}
