/** @import { Across, Call, Caller, Data, Field, Gate, Grants, Name, ObjectType, Shape, Slot, Trail } from "./types.ts" */
import { acceptChoice } from "./branches.js";
import { checkDepth, deny, fail, failDenied, follow, within } from "./errors.js";
import { acceptFreeForm } from "./free-form.js";
import { checkBody, isScalar, strictPrimitive } from "./kinds.js";
import { own } from "./objects.js";
import { storedEntry } from "./relations.js";
import { RULES } from "./symbols.js";
import {
  depthOfItem,
  fitsMap,
  grantsInValue,
  guardOf,
  matchesIndex,
  mayUse,
  memberOf,
  storedIn,
  valueOfField,
} from "./tables.js";
import { dateOf, unquoted } from "./wire.js";

/**
 * Only a call that throws for denied fields keeps a trail.
 * @type {(call: Call, value: Data, denied: string) => Trail | undefined}
 */
export function startBody({ root }, value, denied) {
  if (value === undefined || (value === null && !root.nullable)) fail("FIELD_SHAPE", undefined, root.expected);
  return denied === "throw" ? { denied: [], path: "" } : undefined;
}

/** @type {(out: unknown, trail: Trail | undefined) => unknown} */
export function endBody(out, trail) {
  return trail?.denied.length ? failDenied(trail.denied) : out;
}

/**
 * Takes untrusted input in. `current` is the stored value at the same spot.
 * @type {(shape: Shape, value: Data, caller: Caller, depth: number, name: Name, trail?: Trail, current?: Data) => unknown}
 */
export function acceptValue(shape, value, caller, depth, name, trail, current) {
  const { only } = shape;
  const { strict } = caller.call;
  if (shape.free) return shape.free === "unchecked" ? value : acceptFreeForm(value, depth, name);
  if (value == null && (!strict || (value === null ? shape.nullable : shape.undefinable))) return value;
  if (only === "scalar") return acceptScalar(shape, value, name, strict);
  if (value == null)
    fail(
      "FIELD_SHAPE",
      name,
      only ? "expected " + (only === "object" ? "an object" : only === "map" ? "a map" : "a list") : shape.expected,
    );
  if (shape.opaque?.dates) value = dateOf(value) ?? value;
  const slot = only ?? slotToAccept(shape, value, strict) ?? fail("FIELD_SHAPE", name, shape.expected);
  if (slot === "opaque") return value;
  if (slot === "scalar") return acceptScalar(shape, value, name, strict);
  trail = follow(trail, name);
  try {
    checkDepth(depth);
    if (slot === "list") return acceptList(shape, value, caller, depth, trail);
    if (slot === "set") return acceptSet(shape, value, caller, depth, trail);
    if (slot === "map") return acceptMap(shape, value, caller, depth, trail, current);
    /** @type {Data} */
    const type = shape.object?.();
    if (type.branches) return acceptChoice(type, value, caller, depth, trail, current);
    return acceptFields(type, value, caller, depth, trail, current);
  } catch (error) {
    throw within(error, name);
  }
}

/** @type {(shape: Shape, value: Data, name: Name, strict?: boolean) => unknown} */
export function acceptScalar({ scalar, expected }, value, name, strict) {
  if (!strict) return strictPrimitive(value, name);
  if (scalar?.test(value)) return value;
  // JSON has no bigint, and writes one as its digits.
  return scalar?.digits && Number.isSafeInteger(value) ? BigInt(value) : fail("FIELD_SHAPE", name, expected);
}

/** @type {(shape: Shape, value: Data, strict?: boolean) => Slot | undefined} */
export function slotToAccept(shape, value, strict) {
  const { opaque } = shape;
  if (shape.list && Array.isArray(value)) return "list";
  if (shape.set && (Array.isArray(value) || value instanceof Set)) return "set";
  if (shape.map && fitsMap(shape, value)) return "map";
  if (opaque?.dates === "all") {
    if (value instanceof Date && !(strict && Number.isNaN(value.getTime()))) return "opaque";
  } else if (opaque) {
    // We can't make an instance, so its text or number is left for the ORM to convert.
    if (
      strict && typeof value !== "object"
        ? typeof value === "string" || Number.isFinite(value)
        : (opaque.instance ?? opaque.test)(value)
    )
      return "opaque";
  }
  if (shape.scalar && isScalar(value)) return "scalar";
  return shape.object && typeof value === "object" ? "object" : undefined;
}

/**
 * An item has no stored counterpart: the body chooses the positions.
 * @type {(shape: Data, value: Data, caller: Caller, depth: number, trail?: Trail) => unknown[]}
 */
export function acceptList({ list: { elements = [], least = 0, rest } }, value, caller, depth, trail) {
  if (!Array.isArray(value)) fail("FIELD_SHAPE", undefined, "expected a list");
  if (caller.call.strict && value.length < least) fail("FIELD_SHAPE", value.length, "expected a further item");
  return Array.from({ length: value.length }, (_, i) => {
    if (value[i] === undefined && i >= least && i < elements.length) return undefined;
    const shape = (elements[i] ?? rest ?? fail("FIELD_SHAPE", i, "expected no more items"))();
    return acceptValue(shape, value[i], caller, depthOfItem(shape, depth), i, trail);
  });
}

/** @type {(shape: Data, value: Data, caller: Caller, depth: number, trail?: Trail) => object} */
export function acceptSet({ set }, value, caller, depth, trail) {
  if (!Array.isArray(value) && !(value instanceof Set)) fail("FIELD_SHAPE", undefined, "expected a list");
  return new Set(Array.from(value, (item, i) => acceptValue(set(), item, caller, depthOfItem(set(), depth), i, trail)));
}

/** @type {(outer: Data, value: Data, caller: Caller, depth: number, trail?: Trail, current?: Data) => object} */
export function acceptMap(outer, value, caller, depth, trail, current) {
  if (!fitsMap(outer, value)) fail("FIELD_SHAPE", undefined, "expected a map");
  const { numeric, keys } = outer.map;
  const shape = outer.map.item();
  const out = new Map();
  for (const [at, item] of value instanceof Map ? value : Object.entries(value)) {
    if (at === "__proto__" || (numeric && String(+at) !== String(at))) continue;
    /** @type {Data} */
    const key = numeric ? +at : strictPrimitive(at);
    if (caller.call.strict && keys && !keys.test(key)) fail("FIELD_SHAPE", key, keys.expected);
    out.set(
      key,
      acceptValue(shape, item, caller, depthOfItem(shape, depth), key, trail, storedIn(shape, storedEntry(current, key))),
    );
  }
  return out;
}

/**
 * Whether `strict` asks a new object for this field, of a caller who may write it.
 * @type {(field: Field) => boolean}
 */
export function isRequired({ optional, shape, provided, unwritable }) {
  return !(optional || shape.undefinable || shape.free || provided || unwritable);
}

/** @type {(type: ObjectType, value: Data, caller: Caller, depth: number, trail?: Trail, current?: Data, across?: Across) => object} */
export function acceptFields(type, value, caller, depth, trail, current, across) {
  if (value.constructor !== Object) checkBody(value, type.names);
  const { strict } = caller.call;
  /** @type {Grants} */
  const grants = (across ? grantsInValue : guardOf)(type, current, caller, depth);
  /** @type {(field: Field) => Gate | undefined} */
  const gateOf = (field) =>
    across ? across.gateOf(field, grants) : { allowed: mayUse(field, grants, caller), required: isRequired(field) };
  /** @type {Data} */
  const out = {};
  const asked = [];
  for (const field of type.fields) {
    const { name, wire, shape } = field;
    // As an own key of the result, __proto__ would set a prototype in the user's Object.assign.
    const gate = name !== "__proto__" && gateOf(field);
    if (!gate || wire === undefined) continue;
    if (strict && gate.required && gate.allowed) asked.push(field);
    let item = memberOf(value, wire);
    if (item === undefined) continue;
    if (!gate.allowed) {
      if (!field.provided) deny(trail, wire);
      continue;
    }
    if (strict && field.asText) item = fromText(field, item);
    if (strict && gate.narrower) acceptValue(gate.narrower, item, caller, depth + 1, wire, trail);
    const stored = current != null && (shape.object ?? shape.map) ? storedIn(shape, valueOfField(current, field)) : undefined;
    item = acceptValue(shape, item, caller, depth + 1, wire, trail, stored);
    if (!strict && field.asText) item = fromText(field, item);
    out[name] = item;
  }
  if (type.index) acceptEntries(type, gateOf(type.index), out, value, caller, depth, trail, current);
  if (across?.refuses(out)) return {};
  // A new object must be whole: on a create, and where `patch` has nothing to merge it into.
  const isNew = caller.action === "create" || (caller.patching && (across || current == null));
  const missing = isNew && asked.find((field) => valueOfField(out, field) === undefined);
  if (missing) fail("FIELD_SHAPE", missing.wire, missing.shape.expected);
  if (current != null && caller.asker) type.refuseTakeover?.(out, current, caller, trail);
  if (current?.[RULES]) current[RULES].restrict(out, current, caller, depth, trail, type.id ?? "");
  return out;
}

/** @type {(field: Field, item: Data) => unknown} */
export function fromText({ shape, wire }, item) {
  const types = shape.scalar?.types ?? [];
  return types.every((type) => type === "string") ? item : unquoted(item, types, wire);
}

/** @type {(type: Data, gate: Gate | undefined, out: Data, value: Data, caller: Caller, depth: number, trail?: Trail, current?: Data) => void} */
export function acceptEntries(type, gate, out, value, caller, depth, trail, current) {
  const { shape, provided } = type.index;
  for (const key of gate ? Object.keys(value) : []) {
    const item = matchesIndex(type, key) && key !== "__proto__" ? value[key] : undefined;
    if (item === undefined) continue;
    if (gate?.allowed)
      out[key] = acceptValue(shape, item, caller, depth + 1, key, trail, storedIn(shape, current && own(current, key)));
    else if (!provided) deny(trail, key);
  }
}
