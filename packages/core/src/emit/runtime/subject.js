/** @import { Data } from "./types.ts" */

/**
 * What `subject` expands to. It stands alone in the user's file, which may hide any global.
 * @type {(...members: Data[]) => object}
 */
export function subject(...members) {
  const types = ["Account", "Role", "User", "Group", "Request"];
  const builtIns = ["NoAccess", "ReadWriteAll", "ReadAll"].map((name) => globalThis.Symbol.for("fieldtags." + name));
  const builtIn = builtIns.find((one) => members.includes(one));
  const principals = members.filter((one) => !builtIns.includes(one));
  for (const one of principals) {
    if (!types.includes(one?.type) || (one.type === "Role" && typeof one.id !== "string")) {
      throw new globalThis.TypeError("A principal needs one of the types " + types.join(", ") + ", and a Role a string id.");
    }
  }
  return {
    ...(builtIn && { [globalThis.Symbol.for("fieldtags.builtIn")]: builtIn }),
    roles: principals.filter((one) => one.type === "Role").map((one) => one.id),
    /** @type {(type: string) => unknown} */
    principal: (type) => principals.find((one) => one.type === type),
    release(errored = false) {
      /** @type {unknown[]} */
      const failures = [];
      /** @type {(error: unknown) => void} */
      const note = (error) => void failures.push(error);
      const results = principals.map((one) => {
        try {
          return one.release?.(errored);
        } catch (error) {
          return note(error);
        }
      });
      const finish = () => {
        if (failures.length > 0) throw failures[0];
      };
      if (!results.some((result) => result?.then)) return finish();
      return globalThis.Promise.all(results.map((result) => result?.then?.(null, note))).then(finish);
    },
  };
}
