/** @import { Caller, Data, Field, ObjectType, Shape } from "./types.ts" */
import { checkDepth } from "./errors.js";
import { fitsObject, isInstance, isValue } from "./kinds.js";
import { dataOf } from "./objects.js";
import { forbids, isFirstVisit, locksFreeForm } from "./patch.js";
import { entriesOfMap, ifLoaded } from "./relations.js";
import { RULES } from "./symbols.js";
import { depthOfItem, fitsMap, guardOf, holdsObjects, matchesIndex, mayUse, memberOf, mergedType } from "./tables.js";

/**
 * Whether a stored value holds a field which the caller may not write.
 * @type {(shape: Shape, value: Data, caller: Caller, depth: number, seen: Map<unknown, unknown[]>) => boolean}
 */
export function locksValue(shape, value, caller, depth, seen) {
  if (!holdsObjects(shape, true)) return false;
  if (shape.free) return locksFreeForm(value, caller, depth, seen);
  // What isn't loaded may hold anything.
  if (value != null && (value = ifLoaded(value)) === undefined) return true;
  if (typeof value !== "object" || value === null || !isFirstVisit(seen, value, shape)) return false;
  checkDepth(depth);
  const { list, set, map } = shape;
  /** @type {(of: (() => Shape) | undefined, item: Data) => boolean} */
  const locksItem = (of, item) => !!of && locksValue(of(), item, caller, depthOfItem(of(), depth), seen);
  if (list && Array.isArray(value)) return value.some((item, i) => locksItem(list.elements?.[i] ?? list.rest, item));
  if (set && (Array.isArray(value) || value instanceof Set)) return [...value].some((item) => locksItem(set, item));
  if (map && fitsMap(shape, value)) return [...entriesOfMap(value)].some(([, item]) => locksItem(map.item, item));
  /** @type {Data} */
  const type = shape.object?.();
  if (type && fitsObject(value, mergedType(shape)?.names))
    return locksFields(type.branches?.[type.branchOf(value)] ?? type, value, caller, depth, seen);
  // An id in the place of its entity holds nothing. Any other misfit isn't understood.
  return !(shape.opaque?.listed ? isInstance : isValue)(value);
}

/**
 * The fields in `kept` go along into another branch, and so don't count.
 * @type {(type: ObjectType, value: Data, caller: Caller, depth: number, seen: Map<unknown, unknown[]>, kept?: string[]) => boolean}
 */
export function locksFields(type, value, caller, depth, seen, kept) {
  if (value[RULES] && forbids(value, undefined, caller, depth, type.id)) return true;
  const grants = guardOf(type, value, caller, depth);
  /** @type {(name: string) => Data} */
  const lost = (name) => (kept?.includes(name) ? undefined : memberOf(value, name));
  /** @type {(field: Field | undefined, item: Data) => boolean} */
  const isLocked = (field, item) =>
    item !== undefined &&
    (field?.wire === undefined ||
      field.name === "__proto__" ||
      !mayUse(field, grants, caller) ||
      locksValue(field.shape, item, caller, depth + 1, seen));
  // What a getter gives is worked out, and not stored.
  if (type.fields.some((field) => !field.unwritable && isLocked(field, lost(field.name)))) return true;
  if (type.secrets.map(lost).some((item) => item !== undefined && typeof item !== "function")) return true;
  return (
    !!(type.index ?? type.closedIndex) &&
    Object.entries(dataOf(value)).some(([key, item]) => matchesIndex(type, key) && isLocked(type.index, item))
  );
}
