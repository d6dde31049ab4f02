/** @import { Across, Caller, Choice, Data, Field, Trail } from "./types.ts" */
import { acceptFields, isRequired } from "./accept.js";
import { deny } from "./errors.js";
import { isAlmighty } from "./grants.js";
import { checkBody } from "./kinds.js";
import { locksFields } from "./locks.js";
import { mergeFields } from "./merge.js";
import { carriedOver } from "./patch.js";
import { isUnloaded } from "./relations.js";
import { holdsObjects, memberOf, valueOfField } from "./tables.js";

/** @type {(choice: Choice, value: Data, caller: Caller, depth: number, trail?: Trail, current?: Data) => object} */
export function acceptChoice(choice, value, caller, depth, trail, current) {
  const { merged, branchOf } = choice;
  if (value.constructor !== Object) checkBody(value, merged.names);
  const creating = caller.action === "create";
  const stated = choice.branchOfBody(value, !creating);
  const stored = creating ? stated : current == null || isUnloaded(current) ? -1 : branchOf(current);
  // The body must not choose which branch's @derive the stored value is asked by.
  if (choice.derives && creating && current != null && branchOf(current) !== stated) current = undefined;
  const branch = stated < 0 ? stored : stated;
  const type = branch === stored && choice.branches[branch];
  if (type) return acceptFields(type, value, caller, depth, trail, current);
  return acceptFields(
    merged,
    value,
    caller,
    depth,
    trail,
    current,
    acrossBranches(choice, branch, stored, value, caller, trail, current),
  );
}

/**
 * For a body whose branch isn't the stored one: a field must be allowed in both. -1 stands for all branches.
 * @type {(choice: Choice, branch: number, stored: number, value: Data, caller: Caller, trail?: Trail, current?: Data) => Across}
 */
export function acrossBranches(choice, branch, stored, value, caller, trail, current) {
  /** @type {(field: Field, position: number, sameWire?: boolean) => Field | undefined} */
  const fieldIn = (field, position, sameWire) => {
    const type = choice.branches[position];
    if (!type) return field;
    return field === choice.merged.index
      ? type.index
      : type.fields.find(({ name, wire }) => name === field.name && (!sameWire || wire === field.wire));
  };
  return {
    gateOf(field, grants) {
      const asked = fieldIn(field, branch, true);
      if (!asked) return undefined;
      const before = fieldIn(field, stored);
      const isCarried = stored >= 0 && choice.shared.includes(field.name) && valueOfField(current, field) !== undefined;
      const { shape } = asked;
      return {
        allowed: !field.unwritable && !!(grants & asked.rule) && (!!(before && grants & before.rule) || isAlmighty(caller)),
        required: isRequired(asked) && !isCarried,
        // Going through nested objects twice would double the work at each level of a recursive type.
        narrower: shape === field.shape || shape.free || holdsObjects(shape) ? undefined : shape,
      };
    },
    refuses(out) {
      const isDenied = choice.discriminants.some(
        ([name, wire]) => wire !== undefined && memberOf(value, wire) !== undefined && memberOf(out, name) === undefined,
      );
      // The other fields were meant for a branch that the stored value won't have.
      if (caller.patching && stored >= 0 && isDenied) return true;
      if (!gainsByBranch(choice, out, branch, current, stored, caller)) return false;
      denyChange(choice, trail);
      return true;
    },
  };
}

/** @type {(choice: Data, trail?: Trail) => void} */
export function denyChange({ discriminants: [[name, wire]] }, trail) {
  deny(trail, wire ?? name);
}

/**
 * Whether going from the branch `stored` to `branch` would give the caller a role.
 * @type {(choice: Choice, out: Data, branch: number, current: Data, stored: number, caller: Caller) => boolean}
 */
export function gainsByBranch({ rolesIn }, out, branch, current, stored, caller) {
  const { asker } = caller;
  if (!rolesIn || !asker || stored < 0 || isAlmighty(caller)) return false;
  const held = rolesIn(current, asker, stored);
  return [...rolesIn(out, asker, branch), ...rolesIn(current, asker, branch)].some((role) => !held.includes(role));
}

/**
 * In another branch, a value keeps the fields that mean the same there. The others are lost, so none may be locked.
 * @type {(choice: Choice, value: Data, caller: Caller, depth: number, trail: Trail | undefined, current: Data) => object}
 */
export function mergeChoice(choice, value, caller, depth, trail, current) {
  /** @type {Data} */
  const { branches, carried, merged } = choice;
  const stored = choice.branchOf(current);
  const branch = choice.branchOf(
    Object.fromEntries(
      choice.discriminants.map(([name]) => [name, memberOf(Object.hasOwn(value, name) ? value : current, name)]),
    ),
  );
  if (branch === stored) return mergeFields(branches[stored], value, caller, depth, trail, current);
  /** @type {string[]} */
  const held = carried[stored];
  const kept = held.filter((name) => carried[branch].includes(name));
  const gains = gainsByBranch(choice, value, branch, current, stored, caller);
  if (gains || (!isAlmighty(caller) && locksFields(branches[stored], current, caller, depth, new Map(), kept))) {
    denyChange(choice, trail);
    return mergeFields(branches[stored], {}, caller, depth, trail, current);
  }
  return mergeFields(
    branches[branch],
    value,
    caller,
    depth,
    trail,
    carriedOver(current, kept, merged.index ? undefined : [...merged.reserved]),
  );
}
