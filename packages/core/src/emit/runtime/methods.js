/** @import { Call, Caller, Data, Trail } from "./types.ts" */
import { acceptValue, endBody, startBody } from "./accept.js";
import { CLEAN } from "./clean.js";
import { fail } from "./errors.js";
import { patchValue } from "./merge.js";
import { allowedFields, canBelow, copyProvidedIn } from "./queries.js";
import { readAny } from "./read.js";
import { storedIn } from "./tables.js";

/** @type {(call: Call) => (value: Data, who: Data, action?: string) => unknown} */
export function cleanMethod({ callerOf, skipsCycles }) {
  return (value, who, action = "read") =>
    readAny(CLEAN, value, callerOf(who, action, false, skipsCycles ? new Set() : undefined), 0);
}

/**
 * `fast` is the code for the call's type, if it has any.
 * @type {(call: Call, fast?: (value: Data, caller: Caller, trail: Trail | undefined, current: Data) => unknown) => (value: Data, who: Data, action: string, options?: Data) => unknown}
 */
export function acceptMethod(call, fast) {
  const { root, callerOf } = call;
  return (value, who, action, { denied = "drop", current } = {}) => {
    if (action === "read" || (denied !== "drop" && denied !== "throw")) fail("FIELD_ACTION");
    const caller = callerOf(who, action);
    const trail = startBody(call, value, denied);
    if (fast) return endBody(fast(value, caller, trail, current), trail);
    return endBody(acceptValue(root, value, caller, 1, undefined, trail, storedIn(root, current)), trail);
  };
}

/** @type {(call: Call) => (current: Data, value: Data, who: Data, options?: Data) => unknown} */
export function patchMethod({ callerOf }) {
  return (current, value, who, { denied = "drop" } = {}) =>
    patchValue(current, value, Object.assign(callerOf(who, "update"), { patching: true }), denied);
}

/** @type {(call: Call) => (from: Data, to: Data) => unknown} */
export function copyProvidedMethod({ root }) {
  return (from, to) => copyProvidedIn(root, from, to, 1);
}

/** @type {(call: Call) => (who: Data, action: string, field: unknown, value?: Data) => boolean} */
export function canMethod({ root, callerOf, derives }) {
  return (who, action, field, value) => {
    const caller = callerOf(who, action);
    return typeof field === "string" && canBelow(root, field, caller, 1, derives && value);
  };
}

/** @type {(call: Call) => (who: Data, action?: string, value?: Data) => string[]} */
export function fieldsMethod({ callerOf, derives }) {
  return (who, action = "read", value) => allowedFields(callerOf(who, action), derives && value);
}
