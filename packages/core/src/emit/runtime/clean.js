/** @import { Field, Method } from "./types.ts" */
import { keepPrototype, put, shadow } from "./objects.js";
import { eachEntry, readValue, toWrite } from "./read.js";
import { mayUse } from "./tables.js";

/** @type {Method} */
export const CLEAN = {
  name: "clean",
  fill(type, value, caller, depth, grants) {
    /** @type {(field: Field) => boolean} */
    const keeps = (field) => mayUse(field, grants, caller) || (!!field.provided && caller.action !== "read");
    const out = {};
    for (const field of type.fields) {
      const { name } = field;
      if (keeps(field)) {
        const item = toWrite(CLEAN, field, value, caller);
        if (item !== undefined) put(out, name, readValue(CLEAN, field.shape, item, caller, depth + 1, name));
        continue;
      }
      const zero = zeroOf(field);
      if (zero === undefined) shadow(out, value, name);
      else put(out, name, zero);
    }
    if (type.index && keeps(type.index)) eachEntry(CLEAN, type, value, caller, depth, (key, read) => put(out, key, read()));
    // An ORM document's toJSON needs internals that a copy doesn't have.
    const { isSealed, isClass } = type.layout;
    return isSealed || (!isClass && typeof value.toJSON === "function") ? out : keepPrototype(out, value);
  },
};

/**
 * `undefined` for a field whose zero value is to be absent.
 * @type {(field: Field) => unknown}
 */
export function zeroOf({ optional, shape }) {
  const { only, nullable, scalar } = shape;
  if (optional || (shape.undefinable && !nullable)) return undefined;
  if (nullable) return null;
  if (only === "list") return [];
  if (only === "set" || only === "map") return only === "set" ? new Set() : new Map();
  const name = only === "scalar" && scalar?.types.length === 1 && scalar.types[0];
  if (name) return name === "string" ? "" : name === "number" ? 0 : name === "boolean" ? false : BigInt(0);
  const type = only && shape.object?.();
  if (!type || type.branches || type.endless) return null;
  return Object.fromEntries(type.fields.map((field) => [field.name, zeroOf(field)]).filter(([, zero]) => zero !== undefined));
}
