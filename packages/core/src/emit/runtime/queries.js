/** @import { Caller, Data, Field, ObjectType, Shape } from "./types.ts" */
import { LIMITS } from "../../limits.ts";
import { checkDepth } from "./errors.js";
import { fitsObject } from "./kinds.js";
import { own, put } from "./objects.js";
import { isUnloaded, storedEntry } from "./relations.js";
import { grantsInValue, itemShapes, matchesIndex, mayUse, mergedType, storedIn, valueOfField } from "./tables.js";
import { isZero } from "./wire.js";

/**
 * Gives whether the caller may use a field of `value`, which may be missing.
 * @type {(shape: Shape, value: Data, caller: Caller, depth: number) => (field: Field) => boolean}
 */
export function gateAt(shape, value, caller, depth) {
  /** @type {Data} */
  const type = shape.object?.();
  /** @type {Data[]} */
  const branches = type.branches ?? [type];
  const isAlike = branches.every(({ grantsFor }) => grantsFor === branches[0].grantsFor);
  const isKnown = isAlike || (value != null && fitsObject(value, type.merged.names) && !isUnloaded(value));
  /** @type {ObjectType} */
  const branch = isKnown && branches[isAlike ? 0 : type.branchOf(value)];
  const grants = branch ? grantsInValue(branch, value, caller, depth) : caller.grants;
  // A role that one branch derives gives nothing in the fields of another.
  return (field) => {
    const isOwn =
      isAlike || !branch || (field === type.merged.index ? branch.index : branch.fields.some(({ name }) => name === field.name));
    return mayUse(field, isOwn ? grants : caller.grants, caller);
  };
}

/**
 * Whether the rest of a dotted `path` is allowed below a shape. `held` is what is stored there.
 * @type {(shape: Shape, path: string | undefined, caller: Caller, depth: number, held?: Data) => boolean}
 */
export function canBelow(shape, path, caller, depth, held) {
  if (shape.free || path === undefined) return true;
  if (depth > LIMITS.valueDepth) return false;
  const value = storedIn(shape, held);
  const dot = path.indexOf(".");
  const step = dot < 0 ? path : path.slice(0, dot);
  const rest = dot < 0 ? undefined : path.slice(dot + 1);
  const type = mergedType(shape);
  if (!type) return canInCollection(shape, path, step, rest, caller, depth, value);
  const allows = gateAt(shape, value, caller, depth);
  // A field's own name may have a dot in it.
  const whole = type.fields.find(({ name }) => name === path);
  if (whole) return allows(whole);
  const named = type.fields.find(({ name }) => name === step);
  const field = named ?? (matchesIndex(type, step) ? type.index : undefined);
  if (!field || !allows(field)) return false;
  return canBelow(
    field.shape,
    rest,
    caller,
    depth + 1,
    value == null ? value : named ? valueOfField(value, named) : own(value, step),
  );
}

/**
 * `projects.budget` and `projects.0.budget` ask the same. A map's key can't be left out.
 * @type {(shape: Shape, path: string, step: string, rest: string | undefined, caller: Caller, depth: number, value: Data) => boolean}
 */
export function canInCollection({ list, set, map }, path, step, rest, caller, depth, value) {
  /** @type {Data} */
  const at = map && !map.numeric ? step : +step;
  if (map) return canBelow(map.item(), rest, caller, depth + 1, storedEntry(value, at));
  const item = list ? list.rest : set;
  const placed = (String(at) === step && list?.elements?.[at]) || (/^\d+$/.test(step) && item);
  if (!placed) return !!item && !list?.elements && canBelow(item(), path, caller, depth + 1);
  // As in `accept`, an item that is written has no stored counterpart.
  const items = caller.action !== "read" ? undefined : list ? value : Array.from(value ?? []);
  return canBelow(placed(), rest, caller, depth + 1, items?.[step]);
}

/** @type {(caller: Caller, value?: Data) => string[]} */
export function allowedFields(caller, value) {
  const outer = new Set([caller.call.root]);
  for (const shape of outer) {
    const type = mergedType(shape);
    if (type) {
      const allows = gateAt(shape, storedIn(shape, value), caller, 1);
      // A field that has several wire names in a union is still one field.
      return [...new Set(type.fields.filter(allows).map(({ name }) => name))];
    }
    for (const item of itemShapes(shape)) outer.add(item);
  }
  return [];
}

/**
 * It goes into nested objects too, where both sides have one.
 * @type {(shape: Shape, from: Data, to: Data, depth: number) => unknown}
 */
export function copyProvidedIn(shape, from, to, depth) {
  if (Object(from) !== from || Object(to) !== to) return to;
  checkDepth(depth);
  /** @type {(value: Data, field: Field) => Data} */
  const nested = (value, field) => storedIn(field.shape, valueOfField(value, field));
  for (const field of mergedType(shape)?.fields ?? []) {
    if (field.provided) {
      if (!field.unwritable && !isZero(valueOfField(from, field), depth)) put(to, field.name, valueOfField(from, field));
    } else if (mergedType(field.shape)?.provides) copyProvidedIn(field.shape, nested(from, field), nested(to, field), depth + 1);
  }
  return to;
}
