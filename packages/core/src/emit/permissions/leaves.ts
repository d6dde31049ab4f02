import type { PlannedField } from '../../check/plan.ts'
import { onlySlotOf, opaqueTest } from './slots.ts'

/** The kinds of field whose usual values need only a test. */
export type Leaf = 'string' | 'number' | 'boolean' | 'date'

export const LEAF_TESTS = {
  string: 'isText',
  number: 'isNumeric',
  boolean: 'isFlag',
  date: 'isTime',
} as const

/** Whether a field is read and written in the plain way. */
export function isOrdinary(field: PlannedField): boolean {
  const { name, wire, shape, unwritable, quoted, omitEmpty, omitZero } = field
  const isSpecial = shape.lazy || unwritable || quoted || omitEmpty || omitZero
  return !isSpecial && !(name in Object.prototype) && wire !== '__proto__'
}

export function leafOf(field: PlannedField): Leaf | undefined {
  const { shape } = field
  const slot = isOrdinary(field) && onlySlotOf(shape)
  if (slot === 'opaque') return opaqueTest(shape) === 'isDate' ? 'date' : undefined
  if (slot !== 'primitive') return undefined
  const { name } = shape.primitives[0]!
  return name !== 'bigint' && shape.primitives.every((one) => one.name === name) ? name : undefined
}

export function mayBeAbsent({ optional, shape }: PlannedField): boolean {
  return optional || shape.undefinable
}
