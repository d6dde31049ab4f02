/** @import { Caller, Data, Field, Method, Name, ObjectType, Shape, Trail } from "./types.ts" */
import { deny, follow } from "./errors.js";
import { own, veil } from "./objects.js";
import { eachEntry, readObject, readValue } from "./read.js";
import { ifLoaded, storedEntry } from "./relations.js";
import { RULES, SOURCE } from "./symbols.js";
import { guardOf, itemShapes, matchesIndex, mayUse, mergedType, storedIn, valueOfField } from "./tables.js";

/**
 * Shows a value under its own field names with the denied fields missing, for another type to filter further.
 * @type {Method}
 */
export const VEIL = {
  name: "veil",
  fill(type, value, caller, depth, grants) {
    /** @type {[string, () => unknown][]} */
    const readers = [];
    for (const field of type.fields) {
      const { name, shape } = field;
      const held = () => (shape.object || shape.lazy ? ifLoaded(valueOfField(value, field)) : valueOfField(value, field));
      if (field.wire !== undefined && mayUse(field, grants, caller))
        readers.push([name, () => readValue(VEIL, shape, held(), caller, depth + 1, name)]);
    }
    if (type.index && mayUse(type.index, grants, caller))
      eachEntry(VEIL, type, value, caller, depth, (key, read) => readers.push([key, read]));
    return veil(value, readers);
  },
};

/**
 * An instance as the type of another call is to see it. Without a `caller`, that type has the same rules already.
 * @type {(type: ObjectType, value: Data, caller: Caller | undefined, depth: number, name: Name) => object}
 */
export function behindVeil(type, value, caller, depth, name) {
  /** @type {Data} */
  const view = caller && readObject(VEIL, type, value, caller, depth, name);
  // A subclass may declare fields that this class has never heard of.
  /** @type {(key: Data) => boolean} */
  const isKnown = (key) =>
    !!type.index || key === "toJSON" || type.hidden.includes(key) || type.fields.some((field) => field.name === key);
  /** @type {(target: object, key: Data) => unknown} */
  const get = (_, key) => (key === RULES ? undefined : key === SOURCE ? value : view && isKnown(key) ? view[key] : value[key]);
  return new Proxy(view ?? { ...value }, { get, getPrototypeOf: () => Object.getPrototypeOf(value) });
}

/**
 * How a stored instance takes what its own rules deny out of an accepted body.
 * @type {(shape: Shape, out: Data, caller: Caller, depth: number, trail: Trail | undefined, current: Data) => void}
 */
export function restrictValue(shape, out, caller, depth, trail, current) {
  if (typeof out !== "object" || out === null) return;
  const items = itemShapes(shape);
  if (items.length > 0 && (Array.isArray(out) || out instanceof Set || out instanceof Map)) {
    for (const [key, item] of out instanceof Map ? out : [...out].entries()) {
      // Only @derive is asked about anything below the root.
      const stored = caller.asker && shape.map && out instanceof Map ? storedEntry(current, key) : undefined;
      // Which item of a tuple is which doesn't matter: the rules of all are applied to each.
      for (const of of items) restrictValue(of, item, caller, depth + 1, follow(trail, key), storedIn(of, stored));
    }
    return;
  }
  const type = mergedType(shape);
  if (!type) return;
  const grants = guardOf(type, current, caller, depth);
  /** @type {(field: Field, key: string, path: string) => void} */
  const gate = (field, key, path) => {
    if (field.wire !== undefined && mayUse(field, grants, caller)) {
      const stored = caller.asker && current ? storedIn(field.shape, own(current, key)) : undefined;
      return restrictValue(field.shape, out[key], caller, depth + 1, follow(trail, path), stored);
    }
    delete out[key];
    if (field.wire !== undefined && !field.provided) deny(trail, path);
  };
  for (const name of type.hidden) delete out[name];
  for (const field of type.fields) if (Object.hasOwn(out, field.name)) gate(field, field.name, field.wire ?? field.name);
  if (type.index) for (const key of Object.keys(out)) if (matchesIndex(type, key)) gate(type.index, key, key);
}
