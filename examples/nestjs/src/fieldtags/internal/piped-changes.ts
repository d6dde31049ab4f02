import { type Fields, isObject, isPlain } from './values.js';

const ORDINARY = { enumerable: true, writable: true, configurable: true };

/**
 * Brings what the pipes did to a body into the result of `patch`: a trimmed
 * name is trimmed, and a field that `whitelist` took out stays as it is stored.
 * Only fields in `allowed`, the part that the caller may write, are touched.
 */
export function withChangesOfPipes(
  merged: unknown,
  stored: unknown,
  allowed: unknown,
  piped: unknown,
): unknown {
  // `patch` has merged it key by key.
  if (allowed instanceof Map) return merged;
  if (!isObject(allowed) || !isObject(merged) || !isObject(piped)) return piped;
  if (Array.isArray(allowed) && Array.isArray(piped)) {
    return piped.map((item, index) =>
      withChangesOfPipes(merged[index], undefined, allowed[index], item),
    );
  }
  if (!isPlain(allowed)) return piped;

  // A copy, since `merged` shares with `stored` what didn't change.
  const members = Object.getOwnPropertyDescriptors(merged);
  for (const key of Object.keys(allowed)) {
    const before = (stored as Fields | null | undefined)?.[key];
    const value =
      piped[key] === undefined
        ? before
        : withChangesOfPipes(merged[key], before, allowed[key], piped[key]);
    if (value === undefined) delete members[key];
    else members[key] = { ...ORDINARY, value };
  }
  return Object.create(Object.getPrototypeOf(merged) as object, members);
}
