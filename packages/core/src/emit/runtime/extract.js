/** @import { Caller, Data, Method, ObjectType } from "./types.ts" */
import { toJson } from "./json.js";
import { put } from "./objects.js";
import { eachEntry, readAny, readObject, readValue, toWrite } from "./read.js";
import { mayUse } from "./tables.js";
import { quoted } from "./wire.js";

/** @type {Method} */
export const EXTRACT = {
  name: "extract",
  fill(type, value, caller, depth, grants) {
    const out = {};
    for (const field of type.fields) {
      if (field.wire === undefined || !mayUse(field, grants, caller)) continue;
      const item = toWrite(EXTRACT, field, value, caller);
      if (item === undefined) continue;
      const filtered = readValue(EXTRACT, field.shape, item, caller, depth + 1, field.name);
      if (!field.kept || field.kept(filtered)) put(out, field.wire, field.asText ? quoted(filtered) : filtered);
    }
    if (type.index && mayUse(type.index, grants, caller))
      eachEntry(EXTRACT, type, value, caller, depth, (key, read) => put(out, key, read()));
    return out;
  },
};

/**
 * For a value that the code written for its type doesn't expect.
 * @type {(type: ObjectType, value: Data, caller: Caller, depth: number) => unknown}
 */
export function extractByTable(type, value, caller, depth) {
  return readObject(EXTRACT, type, value, caller, depth);
}

/** @type {(type: ObjectType, value: Data, caller: Caller, depth: number, json: string, follows?: boolean) => string} */
export function stringifyByTable(type, value, caller, depth, json, follows) {
  return (follows ? json + "," : json) + (value == null ? "null" : toJson(readObject(EXTRACT, type, value, caller, depth)));
}

/**
 * The fast code knows that a value is wrong, but not where. This throws the error with its path.
 * @type {(error: Data, value: Data, caller: Caller) => unknown}
 */
export function readAgain(error, value, caller) {
  if (!/^FIELD_(SHAPE|DEPTH)/.test(error?.code)) throw error;
  return readAny(EXTRACT, value, { ...caller, hurried: false }, 0);
}
