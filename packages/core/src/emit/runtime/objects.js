/** @import { Data } from "./types.ts" */
import { fail } from "./errors.js";
import { isObject, isPlain } from "./kinds.js";
import { SOURCE } from "./symbols.js";

/**
 * For names such as "constructor", which every object seems to have.
 * @type {(value: Data, name: string) => unknown}
 */
export function own(value, name) {
  if (Object.hasOwn(value, name)) return value[name];
  for (let holder = value; !isPlain(holder);) {
    holder = Object.getPrototypeOf(holder);
    if (Object.getOwnPropertyDescriptor(holder, name)?.get) return value[name];
  }
}

/** @type {(object: Data, name: string, value: unknown) => void} */
export function put(object, name, value) {
  if (name === "__proto__") Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
  else object[name] = value;
}

/**
 * An ORM document's own keys are its internals. Its data is what it would serialize, except under
 * names that it doesn't have, which could be a denied field renamed.
 * @type {(value: Data) => object}
 */
export function dataOf(value) {
  const data = !isPlain(value) && typeof value.toJSON === "function" ? value.toJSON() : value;
  if (data === null || !isObject(data)) fail("FIELD_SHAPE", undefined, "expected an object");
  return data === value ? data : Object.fromEntries(Object.entries(data).filter(([name]) => name in value));
}

/**
 * MikroORM puts methods on its entities' classes that would fail on a copy.
 * @type {(copy: object, value: object) => object}
 */
export function keepPrototype(copy, value) {
  const prototype = Object.getPrototypeOf(value);
  const isKept = !isPlain(value) && Object.hasOwn(prototype, "constructor") && !("__helper" in prototype);
  return isKept ? Object.setPrototypeOf(copy, prototype) : copy;
}

/**
 * A denied field that is left absent must not show through the prototype.
 * @type {(copy: object, value: object, name: string) => void}
 */
export function shadow(copy, value, name) {
  if (isPlain(value) || !(name in Object.getPrototypeOf(value))) return;
  Object.defineProperty(copy, name, { value: undefined, writable: true, configurable: true });
}

/**
 * A field is read only when asked for, so a narrow view of a cyclic graph ends.
 * @type {(source: Data, readers: [string, () => unknown][]) => object}
 */
export function veil(source, readers) {
  const view = { [SOURCE]: source[SOURCE] ?? source };
  for (const [name, get] of readers) Object.defineProperty(view, name, { get, enumerable: true, configurable: true });
  return Object.defineProperty(view, SOURCE, { enumerable: false });
}
