/** @import { Data, Name } from "./types.ts" */
import { primitive, tagOf } from "./kinds.js";

/** @type {(value: Data) => Data} */
export function jsonForm(value) {
  if (value instanceof Map) return Object.fromEntries(Array.from(value, ([at, item]) => [at?.toJSON?.() ?? at, item]));
  return value instanceof Set ? [...value] : value;
}

/**
 * `JSON.stringify` writes a map or a set as `{}`. The method isn't enumerable, so comparisons don't see it.
 * @type {(collection: object) => object}
 */
export function withJson(collection) {
  return Object.defineProperty(collection, "toJSON", { value: () => jsonForm(collection), writable: true, configurable: true });
}

/** @type {(value: unknown) => string | undefined} */
export function toJson(value) {
  let hasBigint = false;
  const text = JSON.stringify(value, (_, item) => (typeof item === "bigint" ? (hasBigint = true) : jsonForm(item)));
  return hasBigint ? jsonWithDigits(value, "") : text;
}

/**
 * Before `JSON.rawJSON`, a replacer has no way to write the digits of a bigint.
 * @type {(value: Data, key: string) => string | undefined}
 */
export function jsonWithDigits(value, key) {
  const data = jsonForm(typeof value?.toJSON === "function" ? value.toJSON(key) : value);
  if (typeof data === "bigint") return String(data);
  if (typeof data !== "object" || /^(Null|String|Number|Boolean)$/.test(tagOf(data))) return JSON.stringify(data);
  if (Array.isArray(data)) return "[" + Array.from(data, (item, i) => jsonWithDigits(item, String(i)) ?? "null").join() + "]";
  const entries = Object.entries(data).map(([at, item]) => [JSON.stringify(at), jsonWithDigits(item, at)]);
  return "{" + entries.flatMap(([label, text]) => (text === undefined ? [] : label + ":" + text)).join() + "}";
}

/**
 * On short text, a loop finds that nothing needs escaping sooner than JSON.stringify can be called.
 * @type {(text: unknown) => boolean}
 */
export function isBare(text) {
  if (typeof text !== "string" || text.length > 48) return false;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 32 || unit === 34 || unit === 92 || unit >= 0xd800) return false;
  }
  return true;
}

/**
 * Joining strings is most of the cost, so each key brings the punctuation around it along.
 * @type {(key: string) => string[]}
 */
export function labelsOf(key) {
  // By what came before (nothing, a value, a string that is still open), then the same to open a string.
  return ["", '"'].flatMap((after) => ["{", ",", '",'].map((before) => [before, JSON.stringify(key), ":", after].join("")));
}

export const ENDINGS = ["{}", "}", '"}'];

/** @type {(value: unknown, name: Name) => string | undefined} */
export function primitiveJson(value, name) {
  if (typeof value === "boolean") return value ? "true" : "false";
  if (isBare(value)) return '"' + value + '"';
  const data = primitive(value, name);
  return typeof data === "bigint" ? String(data) : JSON.stringify(data);
}
