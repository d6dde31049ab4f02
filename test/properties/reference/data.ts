import type { Data } from './schema.ts'
import { isForeign } from './values.ts'

export type Path = (string | number)[]

/** An error that the design promises. */
export class Refusal extends Error {
  readonly details: { code?: string; path?: string; fields?: string[] }

  constructor(details: Refusal['details']) {
    super('refused')
    this.details = details
  }
}

export function wrongShape(path: Path): never {
  throw new Refusal({ code: 'FIELD_SHAPE', path: path.join('.') })
}

export function isPrimitive(value: unknown): boolean {
  return Object(value) !== value
}

/** An object that can stand for a struct or a record. */
export function isKeyed(value: unknown): value is Data {
  if (isPrimitive(value) || isForeign(value)) return false
  return ![Array, Map, Set, Date].some((kind) => value instanceof kind)
}

/** An own property or a getter of the class. What every object inherits is no data. */
export function get(value: unknown, name: string): unknown {
  if (isPrimitive(value)) return undefined
  if (Object.hasOwn(value as Data, name)) return (value as Data)[name]
  const prototype = Object.getPrototypeOf(value)
  if (!prototype || prototype === Object.prototype) return undefined
  return Object.getOwnPropertyDescriptor(prototype, name)?.get?.call(value)
}

export function put(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  })
}

/** Empty as Go's `omitempty` has it, for values other than structs. */
export function isEmpty(value: unknown): boolean {
  if (isPrimitive(value)) return !value
  if (value instanceof Map || value instanceof Set) return value.size === 0
  return !(value instanceof Date) && Object.keys(value as Data).length === 0
}
