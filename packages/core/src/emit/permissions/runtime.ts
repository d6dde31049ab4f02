import { LIMITS } from '../../limits.ts'
import { symbolFor } from '../callers.ts'

/**
 * The fixed pieces of generated code. A call gets only those that it uses.
 * They are text, not functions, so that the output is the same however this package is built.
 */
export const RUNTIME = {
  RULES: `const RULES = ${symbolFor('rules')};`,

  SOURCE: `const SOURCE = ${symbolFor('source')};`,

  fail: `function fail(code, name) {
  throw within(Object.assign(new TypeError(code), { code, path: "" }), name);
}`,

  // Paths are put together as an error travels up, so they cost nothing until then.
  within: `function within(error, name) {
  if (name !== undefined && /^FIELD_(SHAPE|DEPTH)/.test(error?.code)) {
    error.path = name + (error.path && "." + error.path);
    error.message = error.code + " at " + error.path;
  }
  return error;
}`,

  checkDepth: `function checkDepth(depth) {
  if (depth > ${LIMITS.valueDepth}) fail("FIELD_DEPTH");
}`,

  isObject: `function isObject(value) {
  return typeof value === "object" && !Array.isArray(value) && ![Map, Set, Date, Promise].some((type) => value instanceof type);
}`,

  // By the length of the prototype chain, so that objects from another realm count too.
  isPlain: `function isPlain(value) {
  return !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);
}`,

  isScalar: `function isScalar(value) {
  return Object(value) !== value && typeof value !== "symbol";
}`,

  primitive: `function primitive(value, name) {
  if (typeof value?.toJSON === "function") value = value.toJSON() ?? null;
  return isScalar(value) ? value : fail("FIELD_SHAPE", name);
}`,

  isPrimitive: `function isPrimitive(value) {
  return isScalar(typeof value.toJSON === "function" ? value.toJSON() : value);
}`,

  strictPrimitive: `function strictPrimitive(value, name) {
  return isScalar(value) ? value : fail("FIELD_SHAPE", name);
}`,

  isDate: `function isDate(value) {
  return isScalar(value) || value instanceof Date;
}`,

  // A populated relation is a class instance too, so a value class must show what it is:
  // by being built in, by BSON's mark, or by having a text of its own.
  isValue: `function isValue(value) {
  if (isDate(value) || ArrayBuffer.isView(value)) return true;
  if (Array.isArray(value) || isPlain(value) || value[RULES]) return false;
  if (/^.object (Date|URLSearchParams|RegExp|Blob|File|(Shared)?ArrayBuffer).$/.test({}.toString.call(value))) return true;
  if (/^(Decimal128|Long|Binary)$/.test(Object.getPrototypeOf(value)._bsontype)) return true;
  return value.toString !== {}.toString && typeof value.toJSON === "function" && typeof value.toJSON() === "string";
}`,

  isInstance: `function isInstance(value) {
  return isScalar(value) || (typeof value === "object" && !Array.isArray(value) && !isPlain(value) && !value[RULES]);
}`,

  isIsoDate: `function isIsoDate(value) {
  const [, day] = (typeof value === "string" && /^(\\d{4}-\\d\\d-\\d\\d)(T\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?(Z|[+-]\\d\\d:\\d\\d)?)?$/.exec(value)) || [];
  return day !== undefined && !Number.isNaN(Date.parse(value)) && new Date(day).toISOString().startsWith(day);
}`,

  isEmpty: `function isEmpty(value) {
  return !value || (Array.isArray(value) ? value.length === 0 : (value instanceof Map || value instanceof Set) && value.size === 0);
}`,

  isZero: `function isZero(value, depth) {
  checkDepth(depth);
  return isEmpty(value) || (typeof value === "object" && isPlain(value) && Object.values(value).every((item) => isZero(item, depth + 1)));
}`,

  // For names such as "constructor", which every object seems to have.
  own: `function own(value, name) {
  if (Object.hasOwn(value, name)) return value[name];
  for (let holder = value; !isPlain(holder); ) {
    holder = Object.getPrototypeOf(holder);
    if (Object.getOwnPropertyDescriptor(holder, name)?.get) return value[name];
  }
}`,

  put: `function put(object, name, value) {
  if (name === "__proto__") Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
  else object[name] = value;
}`,

  // An ORM document's own keys are its internals. Its data is what it would serialize, except under
  // names that it doesn't have, which could be a denied field renamed.
  dataOf: `function dataOf(value) {
  const data = !isPlain(value) && typeof value.toJSON === "function" ? value.toJSON() : value;
  if (data === null || !isObject(data)) fail("FIELD_SHAPE");
  return data === value ? data : Object.fromEntries(Object.entries(data).filter(([name]) => name in value));
}`,

  keepPrototype: `function keepPrototype(copy, value) {
  const prototype = Object.getPrototypeOf(value);
  return !isPlain(value) && Object.hasOwn(prototype, "constructor") ? Object.setPrototypeOf(copy, prototype) : copy;
}`,

  // A denied field that is left absent must not show through the prototype.
  shadow: `function shadow(copy, value, name) {
  if (!isPlain(value) && name in Object.getPrototypeOf(value)) Object.defineProperty(copy, name, { value: undefined, writable: true, configurable: true });
}`,

  toJson: `function toJson(value) {
  const entries = (map) => Array.from(map, ([name, item]) => [name?.toJSON?.() ?? name, item]);
  return JSON.stringify(value, (_, item) => (item instanceof Map ? Object.fromEntries(entries(item)) : item instanceof Set ? [...item] : item));
}`,

  // On short text, a loop finds that nothing needs escaping sooner than JSON.stringify can be called.
  isBare: `function isBare(text) {
  if (typeof text !== "string" || text.length > 48) return false;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 32 || unit === 34 || unit === 92 || unit >= 0xd800) return false;
  }
  return true;
}`,

  // Joining strings is most of the cost, so each key brings the punctuation around it along.
  labelsOf: `// By what came before (nothing, a value, a string that is still open), then the same to open a string.
function labelsOf(key) {
  return ["", '"'].flatMap((after) => ["{", ",", '",'].map((before) => [before, JSON.stringify(key), ":", after].join("")));
}`,

  ENDINGS: `const ENDINGS = ["{}", "}", '"}'];`,

  primitiveJson: `function primitiveJson(value, name) {
  if (typeof value === "boolean") return value ? "true" : "false";
  return isBare(value) ? '"' + value + '"' : JSON.stringify(primitive(value, name));
}`,

  // Free-form data is searched for instances that carry rules. In JavaScript, where no type
  // says that a field is free-form, any other instance is refused.
  freeForm: `function freeForm(method, value, caller, depth, name, untyped) {
  if (Object(value) !== value || (typeof value === "function" && !value.toJSON)) return value;
  if (value[RULES]) return value[RULES].filter(method, value, caller, depth, name);
  if (isValue(value)) return value;
  try {
    checkDepth(depth);
    const filter = (item, at) => freeForm(method, item, caller, depth + 1, at, untyped);
    if (Array.isArray(value)) return Array.from(value, filter);
    if (value instanceof Set) return new Set(Array.from(value, filter));
    if (value instanceof Map) return new Map(Array.from(value, ([at, item]) => [filter(at), filter(item, isScalar(at) ? at : undefined)]));
    if (value instanceof Promise || (untyped && !isPlain(value))) fail("FIELD_SHAPE");
    const data = typeof value.toJSON === "function" ? value.toJSON() : value;
    if (data !== value) return isScalar(data) && !isPlain(value) ? value : filter(data);
    const before = Object.entries(value);
    const after = before.map(([at, item]) => [at, filter(item, at)]);
    return isPlain(value) || after.some(([, item], i) => !Object.is(item, before[i][1])) ? Object.fromEntries(after) : value;
  } catch (error) {
    throw within(error, name);
  }
}`,

  acceptFreeForm: `function acceptFreeForm(value, depth, name) {
  if (typeof value !== "object" || value === null || !(Array.isArray(value) || isPlain(value))) return value;
  try {
    checkDepth(depth);
    if (Array.isArray(value)) return Array.from(value, (item, i) => acceptFreeForm(item, depth + 1, i));
    const entries = Object.entries(value).filter(([at]) => at !== "__proto__");
    return Object.fromEntries(entries.map(([at, item]) => [at, acceptFreeForm(item, depth + 1, at)]));
  } catch (error) {
    throw within(error, name);
  }
}`,

  // Only a call that throws for denied fields keeps a trail.
  follow: `function follow(trail, name) {
  return trail && name !== undefined ? { denied: trail.denied, path: trail.path + name + "." } : trail;
}`,

  deny: `function deny(trail, name) {
  trail?.denied.push(trail.path + name);
}`,

  // A field is read only when asked for, so a narrow view of a cyclic graph ends.
  veil: `function veil(source, readers) {
  const view = { [SOURCE]: source[SOURCE] ?? source };
  for (const [name, get] of readers) Object.defineProperty(view, name, { get, enumerable: true, configurable: true });
  return Object.defineProperty(view, SOURCE, { enumerable: false });
}`,
} as const

export type RuntimeName = keyof typeof RUNTIME
