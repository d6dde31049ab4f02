/** @import { Data } from "./types.ts" */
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
 * Text as it stands between the quotes of a JSON string.
 * @type {(text: string) => string}
 */
export function escaped(text) {
  // On short text, a loop finds that nothing needs escaping sooner than a pattern can be tried.
  if (text.length > 24) return escapedLong(text);
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 32 || unit === 34 || unit === 92 || unit >= 0xd800) return escapedLong(text);
  }
  return text;
}

/** @type {(text: string) => string} */
export function escapedLong(text) {
  return /[^ !#-[\]-\ud7ff]/.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}

/** @type {(value: unknown) => string | undefined} */
export function primitiveJson(value) {
  if (typeof value === "string") return '"' + escaped(value) + '"';
  if (value === null || typeof value === "boolean" || Number.isFinite(value)) return "" + value;
  const data = primitive(value);
  return typeof data === "bigint" ? String(data) : JSON.stringify(data);
}

/** @type {(value: unknown) => string | undefined} */
export function numberJson(value) {
  return Number.isFinite(value) ? "" + value : primitiveJson(value);
}
