/** @import { Data, ObjectType } from "./types.ts" */
import { isObject } from "./kinds.js";

/**
 * Tests for the values that a field usually has, which pass as they are. They are short, so the engine always inlines them.
 * @type {(value: unknown) => boolean}
 */
export function isText(value) {
  return typeof value === "string" || value === null;
}

/**
 * Database drivers give a decimal as text.
 * @type {(value: unknown) => boolean}
 */
export function isNumeric(value) {
  return typeof value === "number" || value === null || typeof value === "string";
}

/** @type {(value: unknown) => boolean} */
export function isFlag(value) {
  return value === true || value === false || value === null;
}

/** @type {(value: unknown) => boolean} */
export function isTime(value) {
  return value === null || value instanceof Date || typeof value === "string";
}

/**
 * With one of a type's fields, such an object stands for that type. The type remembers its class.
 * @type {(type: ObjectType, value: Data) => boolean}
 */
export function isRecordOf(type, value) {
  if (!value || !isObject(value) || ArrayBuffer.isView(value) || value._bsontype) return false;
  if (typeof value.constructor === "function") type.maker = value.constructor;
  return true;
}

/**
 * A constructor of plain objects, which the engine sizes to fit.
 * @type {(empty: Function) => Data}
 */
export function ofPlainObjects(empty) {
  return Object.assign(empty, { prototype: Object.prototype });
}
