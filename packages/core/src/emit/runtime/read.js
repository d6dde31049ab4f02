/** @import { Caller, Choice, Data, Field, Method, Name, ObjectType, Shape, Slot } from "./types.ts" */
import { checkDepth, fail, within } from "./errors.js";
import { freeForm, sendable } from "./free-form.js";
import { withJson } from "./json.js";
import { fitsObject, isPrimitive, isValue, primitive } from "./kinds.js";
import { dataOf } from "./objects.js";
import { endWriting, entriesOfMap, ifLoaded, isUnloaded, leadsBack, startWriting } from "./relations.js";
import { RULES } from "./symbols.js";
import { depthOfItem, fitsMap, guardOf, holdsObjects, loadedIn, matchesIndex, valueOfField } from "./tables.js";

/**
 * Takes a `T`, or arrays and maps of them. `T` is tried first.
 * @type {(method: Method, held: Data, caller: Caller, level: number, name?: Name) => unknown}
 */
export function readAny(method, held, caller, level, name) {
  const { root } = caller.call;
  const value = loadedIn(root, held);
  if (!((!root.list && Array.isArray(value)) || (!root.map && value instanceof Map)))
    return readValue(method, root, value, caller, 1, name);
  try {
    checkDepth(level);
    /** @type {(item: Data, at: Name) => unknown} */
    const inner = (item, at) => readAny(method, item, caller, level + 1, at);
    if (!(value instanceof Map)) return Array.from(value, inner);
    return handedOut(method, new Map(Array.from(value, ([at, item]) => [(at = primitive(at)), inner(item, at)])));
  } catch (error) {
    throw within(error, name);
  }
}

/** @type {(method: Method, collection: object) => object} */
export function handedOut(method, collection) {
  return method.name === "extract" ? withJson(collection) : collection;
}

/** @type {(method: Method, shape: Shape, value: Data, caller: Caller, depth: number, name: Name) => unknown} */
export function readValue(method, shape, value, caller, depth, name) {
  if (value == null || typeof value === shape.scalar?.types[0] || (method.name === "veil" && !holdsObjects(shape))) return value;
  if (shape.free) return readFreeForm(method, shape, value, caller, depth, name);
  const slot = shape.only ?? slotToRead(method, shape, value) ?? fail("FIELD_SHAPE", name, shape.expected);
  if (slot === "opaque") return value;
  if (slot === "scalar") return primitive(value, name);
  const type = slot === "object" ? shape.object?.() : undefined;
  if (type?.branches) return readChoice(method, type, value, caller, depth, name);
  if (type) return readObject(method, type, value, caller, depth, name);
  const isTracked = shape.loops && method.name !== "veil";
  try {
    if (isTracked) startWriting(value, caller);
    if (slot === "set") return readSet(method, shape, value, caller, depth);
    if (slot === "map") return readMap(method, shape, value, caller, depth);
    return readList(method, shape, value, caller, depth);
  } catch (error) {
    throw within(error, name);
  } finally {
    if (isTracked) endWriting(value, caller);
  }
}

/** @type {(method: Method, shape: Shape, value: Data, caller: Caller, depth: number, name: Name) => unknown} */
export function readFreeForm(method, { free }, value, caller, depth, name) {
  if (free !== "unchecked") return freeForm(method.name, value, caller, depth, name, free === "untyped");
  return method.name === "extract" ? sendable(value, 0) : value;
}

/** @type {(method: Method, shape: Shape, value: Data) => Slot | undefined} */
export function slotToRead(method, shape, value) {
  const { opaque } = shape;
  if (shape.list && Array.isArray(value)) return "list";
  if (shape.set && value instanceof Set) return "set";
  if (shape.map && fitsMap(shape, value)) return "map";
  if (opaque && ((method.name === "clean" && opaque.instance) || opaque.test)(value)) return "opaque";
  // In an opaque place, any other object whose toJSON gives a primitive counts as that primitive.
  if ((opaque || shape.scalar) && isPrimitive(value)) return "scalar";
  return shape.object && typeof value === "object" ? "object" : undefined;
}

/**
 * Whether `cycles: 'skip'` leaves a value out. A veil leaves that to the type that filters further.
 * @type {(method: Method, shape: Shape, value: Data, caller: Caller) => boolean}
 */
export function isSkipped(method, { free, object, loops }, value, caller) {
  return leadsBack(value, caller) && method.name !== "veil" && (free ? free !== "unchecked" : !!(object ?? loops));
}

/** @type {(method: Method, shape: Shape, value: Data, caller: Caller, depth: number) => unknown[]} */
export function readList(method, { list }, value, caller, depth) {
  if (!Array.isArray(value)) fail("FIELD_SHAPE", undefined, "expected a list");
  checkDepth(depth);
  const elements = list?.elements ?? [];
  const rest = list?.rest?.();
  const lazy = rest?.lazy || elements.some((element) => element().lazy);
  const out = [];
  for (let i = 0; i < value.length; i++) {
    const item = lazy ? ifLoaded(value[i]) : value[i];
    const shape = elements[i]?.() ?? rest ?? fail("FIELD_SHAPE", i, "expected no more items");
    if (!isSkipped(method, shape, item, caller)) out.push(readValue(method, shape, item, caller, depthOfItem(shape, depth), i));
    // The other elements of a tuple must keep their positions.
    else if (i < elements.length) out.push(undefined);
  }
  return out;
}

/** @type {(method: Method, shape: Data, value: Data, caller: Caller, depth: number) => object} */
export function readSet(method, { set }, value, caller, depth) {
  if (!(value instanceof Set)) fail("FIELD_SHAPE", undefined, "expected a set");
  checkDepth(depth);
  const shape = set();
  const out = new Set();
  for (const [i, held] of [...value].entries()) {
    const item = loadedIn(shape, held);
    if (!isSkipped(method, shape, item, caller)) out.add(readValue(method, shape, item, caller, depthOfItem(shape, depth), i));
  }
  return handedOut(method, out);
}

/** @type {(method: Method, outer: Data, value: Data, caller: Caller, depth: number) => object} */
export function readMap(method, outer, value, caller, depth) {
  if (!fitsMap(outer, value)) fail("FIELD_SHAPE", undefined, "expected a map");
  checkDepth(depth);
  const shape = outer.map.item();
  const out = new Map();
  for (const [at, held] of entriesOfMap(value, outer.map.numeric)) {
    const item = loadedIn(shape, held);
    if ((shape.lazy && item === undefined) || isSkipped(method, shape, item, caller)) continue;
    const key = outer.map.valueKeys && isValue(at) ? at : primitive(at);
    out.set(key, readValue(method, shape, item, caller, depthOfItem(shape, depth), key));
  }
  return handedOut(method, out);
}

/** @type {(type: ObjectType, value: Data) => void} */
export function checkObject({ names }, value) {
  if (value.constructor !== Object && !fitsObject(value, names)) fail("FIELD_SHAPE", undefined, "expected an object");
}

/** @type {(method: Method, choice: Choice, value: Data, caller: Caller, depth: number, name: Name) => unknown} */
export function readChoice(method, { merged, branches, branchOf }, value, caller, depth, name) {
  try {
    checkObject(merged, value);
    /** @type {Data} */
    const branch = branches[branchOf(value)];
    return readObject(method, branch, value, caller, depth);
  } catch (error) {
    throw within(error, name);
  }
}

/** @type {(method: Method, type: ObjectType, value: Data, caller: Caller, depth: number, name?: Name) => unknown} */
export function readObject(method, type, value, caller, depth, name) {
  if (value == null) return value;
  const rules = value[RULES];
  if (rules && rules !== type.ownRules?.())
    return rules.filter(method.name, value, caller, depth, name, readObject.bind(null, method, type), type.id);
  const isTracked = method.name !== "veil";
  try {
    if (isTracked) startWriting(value, caller);
    checkObject(type, value);
    checkDepth(depth);
    return method.fill(type, value, caller, depth, guardOf(type, value, caller, depth));
  } catch (error) {
    throw within(error, name);
  } finally {
    if (isTracked) endWriting(value, caller);
  }
}

/**
 * What a field has to write, or `undefined`.
 * @type {(method: Method, field: Field, value: Data, caller: Caller) => Data}
 */
export function toWrite(method, field, value, caller) {
  const { shape } = field;
  const item = loadedIn(shape, valueOfField(value, field));
  const isAbsent = shape.object && !shape.lazy && item?.constructor !== Object && isUnloaded(item);
  return isAbsent || isSkipped(method, shape, item, caller) ? undefined : item;
}

/**
 * The keys that an index signature matches, each with the way to its filtered value.
 * @type {(method: Method, type: Data, value: Data, caller: Caller, depth: number, use: (key: string, read: () => unknown) => void) => void}
 */
export function eachEntry(method, type, value, caller, depth, use) {
  const { shape } = type.index;
  /** @type {Data} */
  const data = dataOf(value);
  for (const key of Object.keys(data)) {
    const item = matchesIndex(type, key) ? loadedIn(shape, data[key]) : undefined;
    if (item === undefined || typeof item === "function" || isSkipped(method, shape, item, caller)) continue;
    use(key, () => readValue(method, shape, item, caller, depth + 1, key));
  }
}
