/** @import { Data, Name } from "./types.ts" */
import { checkDepth, fail } from "./errors.js";
import { isPlain } from "./kinds.js";

/**
 * The date of a text in ISO's usual form, or in any that JSON Schema's `date-time` allows.
 * @type {(value: unknown) => Date | undefined}
 */
export function dateOf(value) {
  const form = /^(\d{4}-\d\d-\d\d)(?:([T ])(\d\d:\d\d)(?::(\d\d)(\.\d+)?)?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?)?$/i;
  const parts = typeof value === "string" ? form.exec(value) : null;
  if (!parts) return undefined;
  const [, day = "", gap, time, second = "00", fraction = "", utc, hours, minutes = "00"] = parts;
  const zone = utc ? "Z" : hours ? hours + ":" + minutes : "";
  const isLeap = second === "60";
  const date = new Date(time ? day + "T" + time + ":" + (isLeap ? "59" : second) + fraction + zone : day);
  if (Number.isNaN(date.getTime()) || (gap === " " && !zone) || !new Date(day).toISOString().startsWith(day)) return undefined;
  if (!isLeap) return date;
  return date.toISOString().includes("T23:59") ? new Date(date.getTime() + 1000) : undefined;
}

/** @type {(value: unknown) => boolean} */
export function isEmpty(value) {
  if (Array.isArray(value)) return value.length === 0;
  return !value || ((value instanceof Map || value instanceof Set) && value.size === 0);
}

/** @type {(value: Data, depth: number) => boolean} */
export function isZero(value, depth) {
  checkDepth(depth);
  if (isEmpty(value)) return true;
  return typeof value === "object" && isPlain(value) && Object.values(value).every((item) => isZero(item, depth + 1));
}

/**
 * For `omitzero`. As in Go, the zero time is the start of the year 1, and a value class can say for itself.
 * @type {(value: Data) => boolean}
 */
export function isZeroValue(value) {
  if (value instanceof Date) return value.getTime() === -62135596800000;
  return !value || (typeof value.isZero === "function" && value.isZero() === true);
}

/** @type {(value: unknown) => unknown} */
export function quoted(value) {
  return Number.isFinite(value) || typeof value === "bigint" || typeof value === "boolean" ? String(value) : value;
}

/**
 * Reads `@json ,string` back, as the first of the field's primitive types that fits.
 * @type {(value: Data, types: string[], name: Name) => unknown}
 */
export function unquoted(value, types, name) {
  if (typeof value !== "string" && typeof value !== "number") return value;
  const wantsBigint = types.includes("bigint") && !(types.includes("number") && Number.isSafeInteger(+value));
  if (typeof value !== "string") return wantsBigint && Number.isSafeInteger(value) ? BigInt(value) : value;
  if (wantsBigint && /^-?\d{1,1000}$/.test(value)) return BigInt(value);
  if (types.includes("number") && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value) && Number.isFinite(+value)) return +value;
  if (types.includes("boolean") && (value === "true" || value === "false")) return value === "true";
  return types.includes("string") ? value : fail("FIELD_SHAPE", name, "expected the text of a " + types.join(" or "));
}
