/** @import { Caller, Data, Field, Grants, ObjectType, Row, Shape, Slot } from "./types.ts" */
import { isPlain } from "./kinds.js";
import { own } from "./objects.js";
import { heldBy, ifLoaded } from "./relations.js";

/**
 * Tables leave out what is usual. With every key filled in, the engine sees one kind of object.
 * @type {(given: Omit<Shape, "slots">) => Shape}
 */
export function toShape(given) {
  const { expected, free, lazy, nullable, undefinable, loops, list, set, map, opaque, scalar, object } = given;
  /** @type {Slot[]} */
  const order = ["list", "set", "map", "opaque", "scalar", "object"];
  const slots = order.filter((slot) => given[slot]);
  const only = slots.length === 1 && !opaque ? slots[0] : undefined;
  return { expected, slots, only, free, lazy, nullable, undefinable, loops, list, set, map, opaque, scalar, object };
}

/** @type {(row: Row) => Field} */
export function toField([name, rule, shape, more = {}]) {
  const { wire, optional, provided, unwritable, asText, kept, numeric } = { wire: name, ...more };
  return { name, wire, rule, shape, inherited: name in {}, optional, provided, unwritable, asText, kept, numeric };
}

/** @type {(rows: Row[], given?: Data) => ObjectType} */
export function toType(rows, given = {}) {
  const {
    hidden = [],
    secrets = [],
    others = [],
    closedIndex,
    id,
    ownRules,
    guarded,
    endless,
    provides,
    grantsFor,
    refuseTakeover,
  } = given;
  const fields = rows.map(toField);
  const index = given.index && toField(given.index);
  const reserved = new Set([...fields.flatMap(({ name, wire }) => [name, wire ?? name]), ...hidden, ...others]);
  const names = index ? undefined : [...reserved].filter((name) => !(name in {}));
  const layout = { fields: fields.map(({ name }) => name), getters: [], isRecord: !!index, ...given.layout };
  return {
    fields,
    index,
    reserved,
    names,
    maker: Object,
    hidden,
    secrets,
    closedIndex,
    layout,
    id,
    ownRules,
    guarded,
    endless,
    provides,
    grantsFor,
    refuseTakeover,
  };
}

/**
 * The object type that a shape stands for when no value is at hand.
 * @type {(shape: Shape) => ObjectType | undefined}
 */
export function mergedType(shape) {
  const type = shape.object?.();
  return type?.branches ? type.merged : type;
}

/** @type {(shape: Shape) => Shape[]} */
export function itemShapes({ list, set, map }) {
  return [...(list?.elements ?? []), list?.rest, set, map?.item].flatMap((item) => item?.() ?? []);
}

/**
 * Whether a value is or collects objects. With `orFree`, free-form data counts, since an instance may be in it.
 * @type {(shape: Shape, orFree?: boolean, seen?: Shape[]) => boolean}
 */
export function holdsObjects(shape, orFree, seen) {
  if (shape.object || (orFree && shape.free && shape.free !== "unchecked")) return true;
  if (!(shape.list ?? shape.set ?? shape.map) || seen?.includes(shape)) return false;
  const path = seen ?? [];
  path.push(shape);
  return itemShapes(shape).some((item) => holdsObjects(item, orFree, path));
}

/**
 * A level of nesting is an object, or a collection whose items aren't objects.
 * @type {(item: Shape, depth: number) => number}
 */
export function depthOfItem(item, depth) {
  return item.only === "object" ? depth : depth + 1;
}

/**
 * Beside an object type, a plain object is that, and no map.
 * @type {(shape: Shape, value: Data) => boolean}
 */
export function fitsMap(shape, value) {
  return value instanceof Map || (!shape.object && typeof value === "object" && isPlain(value));
}

/** @type {(value: Data, name: string) => Data} */
export function memberOf(value, name) {
  return name in {} ? own(value, name) : value[name];
}

/** @type {(value: Data, field: Field) => Data} */
export function valueOfField(value, { name, inherited }) {
  return inherited ? own(value, name) : value[name];
}

/**
 * What an ORM's wrapper stands for, if that is loaded.
 * @type {(shape: Shape, value: Data) => Data}
 */
export function loadedIn({ lazy }, value) {
  return lazy ? ifLoaded(value) : value;
}

/**
 * The same, loaded or not.
 * @type {(shape: Shape, value: Data) => Data}
 */
export function storedIn({ lazy }, value) {
  return lazy ? heldBy(value) : value;
}

/** @type {(type: ObjectType, key: string) => boolean} */
export function matchesIndex({ reserved, index }, key) {
  return !reserved.has(key) && (!index?.numeric || String(+key) === key);
}

/** @type {(type: ObjectType, value: Data, caller: Caller, depth: number) => Grants} */
export function grantsInValue({ grantsFor }, value, caller, depth) {
  return grantsFor ? grantsFor(value, caller, depth) : caller.grants;
}

/**
 * The grants for an object's own fields, or nothing if the field that holds it governs them.
 * @type {(type: ObjectType, value: Data, caller: Caller, depth: number) => Grants}
 */
export function guardOf(type, value, caller, depth) {
  return type.guarded || caller.call.outermost.includes(type) ? grantsInValue(type, value, caller, depth) : caller.call.all;
}

/** @type {(field: Field, grants: Grants, caller: Caller) => boolean} */
export function mayUse({ rule, unwritable }, grants, caller) {
  return !!(grants & rule) && (!unwritable || caller.action === "read");
}
