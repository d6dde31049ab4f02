/** @import { Caller, Data, Name, ObjectType, Shape, Trail } from "./types.ts" */
import { acceptValue, endBody, startBody } from "./accept.js";
import { mergeChoice } from "./branches.js";
import { deny, fail, follow, within } from "./errors.js";
import { isAlmighty } from "./grants.js";
import { fitsObject, isPlain } from "./kinds.js";
import { locksValue } from "./locks.js";
import { own } from "./objects.js";
import { copyOf, define, undoForbidden } from "./patch.js";
import { entriesOfMap, ifLoaded } from "./relations.js";
import { RULES } from "./symbols.js";
import { depthOfItem, fitsMap, holdsObjects, mergedType, storedIn, valueOfField } from "./tables.js";

/** @type {(current: Data, value: Data, caller: Caller, denied: string) => unknown} */
export function patchValue(current, value, caller, denied) {
  const { root } = caller.call;
  if (denied !== "drop" && denied !== "throw") fail("FIELD_ACTION");
  const fits =
    current == null
      ? current === null && root.nullable
      : root.only !== "object" || root.lazy || fitsObject(current, mergedType(root)?.names);
  if (!fits) fail("FIELD_SHAPE", undefined, root.expected + " as the stored value");
  const trail = startBody(caller.call, value, denied);
  const accepted = acceptValue(root, value, caller, 1, undefined, trail, storedIn(root, current));
  const out = endBody(mergeValue(root, accepted, caller, 1, undefined, trail, current), trail);
  if (out === current && root.list && Array.isArray(out)) return [...out];
  return out === current && root.set && out instanceof Set ? new Set(out) : out;
}

/**
 * `value` has been accepted, so it holds only what the caller may write. Objects and maps are
 * merged into a copy of `current`, and all else replaces it or is denied.
 * @type {(shape: Shape, value: Data, caller: Caller, depth: number, name: Name, trail: Trail | undefined, current: Data) => unknown}
 */
export function mergeValue(shape, value, caller, depth, name, trail, current) {
  if (current == null || !(shape.map || holdsObjects(shape, true))) return value;
  const held = shape.object || shape.map ? ifLoaded(current) : undefined;
  const inside = follow(trail, name);
  try {
    if (shape.map && value instanceof Map && held != null && fitsMap(shape, held))
      return mergeMap(shape, value, caller, depth, inside, held);
    const isObjectPair = held != null && typeof value === "object" && value !== null && isPlain(value);
    const type = isObjectPair && shape.object && fitsObject(held, mergedType(shape)?.names) ? shape.object() : undefined;
    if (type?.branches) return mergeChoice(type, value, caller, depth, inside, held);
    if (type) return mergeFields(type, value, caller, depth, inside, held);
    if (isAlmighty(caller) || !locksValue(shape, current, caller, depth, new Map())) return value;
  } catch (error) {
    throw within(error, name);
  }
  deny(trail, String(name ?? ""));
  return current;
}

/** @type {(outer: Data, value: Data, caller: Caller, depth: number, trail: Trail | undefined, current: Data) => object} */
export function mergeMap({ map }, value, caller, depth, trail, current) {
  const shape = map.item();
  const out = new Map(entriesOfMap(current, map.numeric));
  for (const [key, item] of value)
    out.set(key, mergeValue(shape, item, caller, depthOfItem(shape, depth), key, trail, out.get(key)));
  return out;
}

/** @type {(type: ObjectType, value: Data, caller: Caller, depth: number, trail: Trail | undefined, current: Data) => object} */
export function mergeFields(type, value, caller, depth, trail, current) {
  const out = copyOf(current, type.layout);
  /** @type {(key: string) => Data} */
  const fieldAt = (key) => type.fields.find(({ name, wire }) => name === key && wire !== undefined);
  for (const [key, item] of Object.entries(value)) {
    const field = fieldAt(key);
    if (field)
      define(out, key, mergeValue(field.shape, item, caller, depth + 1, field.wire, trail, valueOfField(current, field)));
    else define(out, key, type.index ? mergeValue(type.index.shape, item, caller, depth + 1, key, trail, own(out, key)) : item);
  }
  if (current[RULES] && !isAlmighty(caller))
    undoForbidden(out, current, Object.keys(value), caller, depth, trail, type.id ?? "", (key) => fieldAt(key)?.wire ?? key);
  return out;
}
