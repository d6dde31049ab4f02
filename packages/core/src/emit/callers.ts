import { quote } from './code.ts'

/** A symbol from the global registry, so that all modules agree on it and no string can equal it. */
export function symbolFor(name: string, bound: ReadonlySet<string> = new Set()): string {
  return `${bound.has('Symbol') ? 'globalThis.' : ''}Symbol.for(${quote(`fieldtags.${name}`)})`
}

/** The function that `subject` expands to. */
export const SUBJECT = `((...principals) => {
  const types = ["Account", "Role", "User", "Group", "Request"];
  for (const { type, id } of principals) {
    if (!types.includes(type) || (type === "Role" && typeof id !== "string")) {
      throw new globalThis.TypeError("A principal needs one of the types " + types.join(", ") + ", and a Role a string id.");
    }
  }
  return {
    roles: principals.filter((one) => one.type === "Role").map((one) => one.id),
    principal: (type) => principals.find((one) => one.type === type),
    release(errored = false) {
      const failures = [];
      const results = principals.map((one) => {
        try {
          return one.release?.(errored);
        } catch (error) {
          failures.push(error);
        }
      });
      const finish = () => {
        if (failures.length > 0) throw failures[0];
      };
      if (!results.some((result) => result?.then)) return finish();
      return globalThis.Promise.all(results.map((result) => result?.then?.(null, (error) => failures.push(error)))).then(finish);
    },
  };
})`
