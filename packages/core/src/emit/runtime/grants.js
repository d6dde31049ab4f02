/** @import { Call, Caller, Data, Grants } from "./types.ts" */
import { fail } from "./errors.js";
import { BUILT_IN, NO_ACCESS, READ_ALL, READ_WRITE_ALL } from "./symbols.js";

/**
 * Turns a caller and an action into the bits of the rules that they pass. `derived` are the roles of the option `derive` that hold.
 * @type {(call: Call, who: Data, action: string, derived?: string[]) => Grants}
 */
export function grantsOf(call, who, action, derived) {
  if (action !== "read" && action !== "create" && action !== "update") {
    if (action !== "write") fail("FIELD_ACTION");
    return grantsOf(call, who, "create", derived) & grantsOf(call, who, "update", derived);
  }
  if (typeof who === "string") return call.grantsOfRole(who, action);
  const builtIn = who?.[BUILT_IN] ?? who;
  if (builtIn === READ_WRITE_ALL || (builtIn === READ_ALL && action === "read")) return call.all;
  if (builtIn === NO_ACCESS || (builtIn === READ_ALL && !who.roles?.length && !derived)) return call.none;
  const claimed = who?.roles ?? who;
  let grants = call.grantsOfRole(undefined, action);
  for (const role of Array.isArray(claimed) ? claimed : [claimed]) grants |= call.grantsOfRole(role, action);
  if (derived) for (const role of derived) grants |= call.grantsOfDerived?.(role, action);
  return grants;
}

/**
 * For `write`, a caller may have the right to create by one role, and to update by another.
 * @type {(grantsFor: (value: Data, caller: Caller, depth: number) => Grants, value: Data, caller: Caller, depth: number) => Grants}
 */
export function grantsToWrite(grantsFor, value, caller, depth) {
  /** @type {(action: string) => Grants} */
  const to = (action) => grantsFor(value, { ...caller, action, grants: grantsOf(caller.call, caller.who, action) }, depth);
  return to("create") & to("update");
}

/** @type {(caller: Caller) => boolean} */
export function isAlmighty({ who }) {
  return (who?.[BUILT_IN] ?? who) === READ_WRITE_ALL;
}
