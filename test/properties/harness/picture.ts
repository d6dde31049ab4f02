import { Sealed } from '../reference/values.ts'

const prototypes = new WeakMap<object, number>()
let counted = 0

function labelOf(prototype: object | null): string {
  if (prototype === Object.prototype) return ''
  if (prototype === null) return 'bare'
  if (!prototypes.has(prototype)) prototypes.set(prototype, counted++)
  return `prototype${prototypes.get(prototype)}`
}

/**
 * Text that is equal for equal values. Unlike a deep comparison it hides nothing: prototypes,
 * `undefined` keys, symbols and properties that aren't enumerable all show. The order of keys doesn't.
 */
export function picture(value: unknown, around: unknown[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return 'function'
  if (typeof value !== 'object' || value === null) return String(value)
  if (around.includes(value)) return `back ${around.length - around.indexOf(value)}`
  const inner = (held: unknown) => picture(held, [...around, value])
  if (value instanceof Sealed) return `Sealed(${picture(value.toJSON())})`
  if (value instanceof Date) return `Date(${value.getTime()})`
  if (value instanceof Map) return `Map${inner([...value])}`
  if (value instanceof Set) return `Set${inner([...value])}`
  if (Array.isArray(value)) return `[${value.map(inner).join(', ')}]`
  const entries = Reflect.ownKeys(value).map((key) => {
    const { value: held, enumerable } = Object.getOwnPropertyDescriptor(value, key)!
    return `${enumerable ? '' : 'hidden '}${picture(key)}: ${inner(held)}`
  })
  return `${labelOf(Object.getPrototypeOf(value))}{${entries.sort().join(', ')}}`
}
