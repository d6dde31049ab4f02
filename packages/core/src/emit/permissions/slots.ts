import type { Shape } from '../../check/plan.ts'
import type { PieceName } from '../pieces.ts'

export type Slot = 'primitive' | 'opaque' | 'list' | 'set' | 'map' | 'object'

/** The kinds of value that a shape takes, in the order that they are tried. */
export function slotsOf({ list, set, map, opaques, primitives, object }: Shape): Slot[] {
  const slots: Slot[] = []
  if (list) slots.push('list')
  if (set) slots.push('set')
  if (map) slots.push('map')
  if (opaques.length > 0) slots.push('opaque')
  if (primitives.length > 0) slots.push('primitive')
  if (object) slots.push('object')
  return slots
}

export function onlySlotOf(shape: Shape): Slot | undefined {
  const slots = slotsOf(shape)
  return slots.length === 1 ? slots[0] : undefined
}

/** A level of nesting is an object, or a collection whose items aren't objects. */
export function depthOfItems(item: Shape): string {
  return onlySlotOf(item) === 'object' ? 'depth' : 'depth + 1'
}

/** Whether the keys of a map are numbers, which an object holds as text. */
export function hasNumericKeys({ map }: Shape): boolean {
  const { primitives } = map!.key
  return primitives.length > 0 && primitives.every(({ name }) => name === 'number')
}

/** The piece that tells whether a value is one of a shape's opaque types. */
export function opaqueTest({ opaques }: Shape): PieceName {
  const checks = new Set(opaques.map(({ check }) => check))
  return checks.has('listed') ? 'isInstance' : checks.has('value') ? 'isValue' : 'isDate'
}
