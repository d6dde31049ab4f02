/** @import { Data } from "./types.ts" */
import { primitiveJson } from "./json.js";

/** The methods that write a date as the standard says, unless the program has put others in their place. */
export const DATE_METHODS = /* @__PURE__ */ (() => {
  const { toJSON, toISOString } = Date.prototype;
  return [toJSON, toISOString].every((method) => String(method).includes("[native code]")) ? { toJSON, toISOString } : undefined;
})();

/** @type {(value: Data) => boolean} */
export function isPlainTime(value) {
  if (!(value instanceof Date)) return value === null || typeof value === "string";
  return (
    value.toJSON === DATE_METHODS?.toJSON &&
    value.toISOString === DATE_METHODS?.toISOString &&
    value.getTime === Date.prototype.getTime
  );
}

/**
 * `toISOString` takes ten times as long.
 * @type {(value: Data) => string | undefined}
 */
export function timeJson(value) {
  if (value === null) return "null";
  const time = typeof value === "string" ? -1 : value.getTime();
  if (!(time >= 0 && time < 253402300800000)) return primitiveJson(value);
  const days = Math.floor(time / 86400000);
  const ms = (time - days * 86400000) | 0;
  // Years are counted from March of the year 0, so that a leap day is the last of its year.
  const quarters = ((days + 719468) * 4 + 3) | 0;
  const inCentury = (quarters % 146097) | 3;
  const fifths = ((inCentury % 1461) >> 2) * 5 + 2;
  const fromMarch = (fifths / 153) | 0;
  const year = ((quarters / 146097) | 0) * 100 + ((inCentury / 1461) | 0) + (fromMarch > 9 ? 1 : 0);
  const month = fromMarch > 9 ? fromMarch - 9 : fromMarch + 3;
  const day = (((fifths % 153) / 5) | 0) + 1;
  const hour = (ms / 3600000) | 0;
  const minute = ((ms / 60000) | 0) % 60;
  const second = ((ms / 1000) | 0) % 60;
  // One call makes one flat string. The numbers are the codes of the punctuation.
  // prettier-ignore
  return String.fromCharCode(
    34, digitAt(year, 1000), digitAt(year, 100), digitAt(year, 10), digitAt(year, 1),
    45, digitAt(month, 10), digitAt(month, 1), 45, digitAt(day, 10), digitAt(day, 1),
    84, digitAt(hour, 10), digitAt(hour, 1), 58, digitAt(minute, 10), digitAt(minute, 1), 58, digitAt(second, 10), digitAt(second, 1),
    46, digitAt(ms, 100), digitAt(ms, 10), digitAt(ms, 1), 90, 34,
  );
}

/** @type {(number: number, place: number) => number} */
export function digitAt(number, place) {
  return 48 + (((number / place) | 0) % 10);
}
