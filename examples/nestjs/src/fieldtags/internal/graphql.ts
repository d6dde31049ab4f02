import type { Call } from './call.js';
import { keepClasses } from './classes.js';
import { RESPONSE } from './handler.js';
import { declares, READ_WRITE_ALL, type ReadRules } from './rules.js';
import { type Fields, isObject, isPlain, layered } from './values.js';

/** Where an object lies in a value of the rules' type, as in `reviews.0.`. */
interface Origin {
  rules: ReadRules;
  root: unknown;
  path: string;
}

/** Of each filtered object, for the field resolvers that get it as a parent. */
const origins = new WeakMap<object, Origin>();

export function filterForGraphql(value: unknown, call: Call): unknown {
  const { rules, handler } = call;
  if (handler.kind === 'field' && isLeaf(value)) {
    // With a @Returns of its own, it must be a field that has a rule.
    const isMeant = rules && handler.ofMethod(RESPONSE);
    if (!isMeant || mayResolve(call) !== undefined) return value;
  }
  const filtered = call.filter(value);
  if (!rules) return filtered;
  const result = withOwnNames(filtered, rules);
  noteRoots(result, value, rules);
  keepClasses(result, value);
  return result;
}

/**
 * Whether the caller may read the field that a field resolver stands for.
 * Undefined if neither the parent's rules nor the resolver's have that field.
 */
export function mayResolve(call: Call): boolean | undefined {
  const [parent, , , info] =
    call.context.getArgs<[object, unknown, unknown, { fieldName: string }]>();
  const own = call.rules && { rules: call.rules, root: parent, path: '' };
  for (const origin of [origins.get(parent), own]) {
    if (!origin) continue;
    const { rules, root, path } = origin;
    const field = [info.fieldName, call.handler.name]
      .map((name) => path + name)
      .find((one) => declares(rules, one));
    if (field) return rules.can!(call.who, 'read', field, root as never);
  }
  return undefined;
}

function isLeaf(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isLeaf);
  return !isObject(value) || value instanceof Date;
}

/** A schema has the fields' own names, and `accept` leads back to them. */
function withOwnNames(filtered: unknown, rules: ReadRules): unknown {
  if (Array.isArray(filtered)) {
    return filtered.map((item) => withOwnNames(item, rules));
  }
  try {
    const [update, options] = ['update' as never, {} as never];
    const own = rules.accept!(filtered, READ_WRITE_ALL, update, options);
    return layered(filtered, own);
  } catch {
    // No body could hold it, so its renamed fields are missing.
    return filtered;
  }
}

function noteRoots(copy: unknown, original: unknown, rules: ReadRules): void {
  if (Array.isArray(copy) && Array.isArray(original)) {
    copy.forEach((item, i) => noteRoots(item, original[i], rules));
  } else {
    note(copy, original, { rules, root: original, path: '' });
  }
}

function note(copy: unknown, original: unknown, origin: Origin): void {
  if (copy === original || !(Array.isArray(copy) || isPlain(copy))) return;
  origins.set(copy, origin);
  const fields = original as Fields | null | undefined;
  // It says which member of a union the object is.
  const __typename = fields?.['__typename'];
  if (typeof __typename === 'string') Object.assign(copy, { __typename });
  for (const [key, value] of Object.entries(copy)) {
    if (!isObject(value)) continue;
    note(value, fields?.[key], { ...origin, path: `${origin.path}${key}.` });
  }
}
