export type Fields = Record<string, unknown>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** By the length of the prototype chain, which holds in Jest's sandbox too. */
export function isPlain(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  return !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);
}

/** Plain text has no fields to protect, but the JSON text of an object has. */
export function hasFields(value: unknown): boolean {
  if (typeof value !== 'string') return Object(value) === value;
  try {
    return hasFields(JSON.parse(value));
  } catch {
    return false;
  }
}

/** `over`, and at each depth what only `under` has. */
export function layered(under: unknown, over: unknown): unknown {
  if (Array.isArray(under) && Array.isArray(over)) {
    return over.map((item, index) => layered(under[index], item));
  }
  if (!isObject(under) || !isPlain(over)) return over;
  const entries = Object.entries(over).map(([key, value]) => [
    key,
    layered(under[key], value),
  ]);
  return { ...under, ...(Object.fromEntries(entries) as Fields) };
}
