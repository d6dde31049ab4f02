/** @import { Data, Name } from "./types.ts" */
import { fail } from "./errors.js";
import { RULES } from "./symbols.js";

/**
 * Unlike `instanceof`, this knows a built-in from another realm.
 * @type {(value: unknown) => string}
 */
export function tagOf(value) {
  return {}.toString.call(value).slice(8, -1);
}

/** @type {(value: unknown) => boolean} */
export function isObject(value) {
  if (typeof value !== "object" || Array.isArray(value)) return false;
  return !(value instanceof Map || value instanceof Set || value instanceof Date || value instanceof Promise);
}

/**
 * By the length of the prototype chain, so that objects from another realm count too.
 * @type {(value: object) => boolean}
 */
export function isPlain(value) {
  return !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);
}

/** @type {(value: unknown) => boolean} */
export function isScalar(value) {
  return typeof value === "object" ? value === null : typeof value !== "function" && typeof value !== "symbol";
}

/** @type {(value: Data, name?: Name) => Data} */
export function primitive(value, name) {
  if (typeof value?.toJSON === "function") value = value.toJSON() ?? null;
  return isScalar(value) ? value : fail("FIELD_SHAPE", name, "expected a primitive");
}

/** @type {(value: Data) => boolean} */
export function isPrimitive(value) {
  return isScalar(typeof value.toJSON === "function" ? value.toJSON() : value);
}

/** @type {(value: unknown, name?: Name) => unknown} */
export function strictPrimitive(value, name) {
  return isScalar(value) ? value : fail("FIELD_SHAPE", name, "expected a primitive");
}

/** @type {(value: unknown) => boolean} */
export function isDate(value) {
  return isScalar(value) || value instanceof Date;
}

/**
 * A populated relation is a class instance too, so a value class must show what it is:
 * by being built in, by BSON's mark, or by having a text of its own.
 * @type {(value: Data) => boolean}
 */
export function isValue(value) {
  if (isDate(value) || ArrayBuffer.isView(value)) return true;
  if (Array.isArray(value) || isPlain(value) || value[RULES]) return false;
  if (/^(Date|URLSearchParams|RegExp|Blob|File|(Shared)?ArrayBuffer)$/.test(tagOf(value))) return true;
  if (/^(Decimal128|Long|Binary)$/.test(Object.getPrototypeOf(value)._bsontype)) return true;
  return value.toString !== {}.toString && typeof value.toJSON === "function" && typeof value.toJSON() === "string";
}

/** @type {(value: Data) => boolean} */
export function isInstance(value) {
  return isScalar(value) || (typeof value === "object" && !Array.isArray(value) && !isPlain(value) && !value[RULES]);
}

/**
 * Whether a value can stand for an object type with these fields, or for a record. A value class or a
 * container that has none of them would come out as `{}`. Ids and bytes never can: an ObjectId has an `_id`.
 * @type {(value: Data, names?: string[]) => boolean}
 */
export function fitsObject(value, names) {
  if (!isObject(value) || ArrayBuffer.isView(value)) return false;
  if (value._bsontype && /^(ObjectI[dD]|Decimal128|Long|Binary)$/.test(value._bsontype)) return isPlain(value);
  for (const name of names ?? []) if (name in value) return true;
  if (isPlain(value)) return true;
  if (!names) return Object.keys(value).length > 0 || (tagOf(value) === "Object" && !isPrimitive(value));
  const holdsMore = Symbol.iterator in value || Symbol.asyncIterator in value || typeof value.then === "function";
  return tagOf(value) === "Object" && !holdsMore && !isPrimitive(value);
}

/**
 * These are no body whatever fields they seem to have: a `Request` has a `body` and a `url`.
 * @type {(value: Data, names?: string[]) => void}
 */
export function checkBody(value, names) {
  const tag = tagOf(value);
  const isStream = typeof value.pipe === "function";
  const isContainer = isStream || /^(FormData|URLSearchParams|Headers|Request|Response|Map|Blob)$/.test(tag);
  if (!isContainer && fitsObject(value, names)) return;
  if (typeof value !== "object" || Array.isArray(value)) fail("FIELD_SHAPE", undefined, "expected an object");
  fail(
    "FIELD_SHAPE",
    undefined,
    "expected an object, so convert the " + (tag === "Object" ? "value" : tag) + " to a plain object first",
  );
}

/**
 * An instance of a value class, and no entity in its place: it holds nothing but what the class declares.
 * @type {(value: Data, members: string[]) => boolean}
 */
export function isDeclaredValue(value, members) {
  return isInstance(value) && Object.keys(value).every((name) => members.includes(name)) && isPrimitive(value);
}
