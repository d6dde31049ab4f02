import { isObject, isPlain } from './values.js';

const blanks = new WeakMap<object, object>();

/**
 * Gives each object of a filtered copy the class of its original, for
 * `instanceof` and `@Exclude()`. The class's getters and methods stay away:
 * one of them might load what the filter took out.
 */
export function keepClasses(copy: unknown, original: unknown): void {
  if (copy === original || !isObject(original)) return;
  if (!Array.isArray(copy) && !isPlain(copy)) return;
  for (const [key, value] of Object.entries(copy)) {
    if (isObject(value)) keepClasses(value, original[key]);
  }
  if (Array.isArray(copy) || isPlain(original)) return;
  const prototype = Object.getPrototypeOf(original) as object;
  Object.setPrototypeOf(copy, blanks.get(prototype) ?? blankOf(prototype));
}

function blankOf(prototype: object): object {
  const blank = Object.create(prototype) as object;
  let owner = prototype;
  while (Object.getPrototypeOf(owner)) {
    for (const key of Reflect.ownKeys(owner)) {
      if (key === 'constructor') continue;
      // Undefined, but for such as `toString`.
      const value: unknown = Reflect.get({}, key);
      const member = { value, writable: true, configurable: true };
      Object.defineProperty(blank, key, member);
    }
    owner = Object.getPrototypeOf(owner) as object;
  }
  blanks.set(prototype, blank);
  return blank;
}
