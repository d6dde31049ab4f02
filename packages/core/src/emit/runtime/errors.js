/** @import { Data, Name, Trail } from "./types.ts" */
import { LIMITS } from "../../limits.ts";

/** @type {(code: string, name?: Name, advice?: string) => never} */
export function fail(code, name, advice) {
  const error = new TypeError(advice ? code + ": " + advice : code);
  throw within(Object.assign(error, { code, path: "" }, advice && { advice }), name);
}

/**
 * Paths are put together as an error travels up, so they cost nothing until then.
 * @type {(error: Data, name: Name) => unknown}
 */
export function within(error, name) {
  if (name !== undefined && /^FIELD_(SHAPE|DEPTH)/.test(error?.code)) {
    error.path = name + (error.path && "." + error.path);
    error.message = error.code + " at " + error.path + (error.advice ? ": " + error.advice : "");
  }
  return error;
}

/** @type {(depth: number) => void} */
export function checkDepth(depth) {
  if (depth > LIMITS.valueDepth) fail("FIELD_DEPTH");
}

/** The body chooses how many fields are denied, so it must not choose the size of the error. */
export const MOST_DENIED = 100;

/** @type {(trail: Trail | undefined, name: Name) => Trail | undefined} */
export function follow(trail, name) {
  return trail && name !== undefined ? { denied: trail.denied, path: trail.path + name + "." } : trail;
}

/** @type {(trail: Trail | undefined, name: string) => void} */
export function deny(trail, name) {
  if (trail && trail.denied.length < MOST_DENIED) trail.denied.push(trail.path + name);
}

/** @type {(denied: string[]) => never} */
export function failDenied(denied) {
  const fields = [...new Set(denied)].slice(0, MOST_DENIED);
  const named = fields.slice(0, 10).map((path) => (path.length > 80 ? path.slice(0, 77) + "..." : path));
  const message = "FIELD_DENIED at " + named.join(", ") + (fields.length > named.length ? " and more" : "");
  throw Object.assign(new Error(message), { code: "FIELD_DENIED", fields });
}
