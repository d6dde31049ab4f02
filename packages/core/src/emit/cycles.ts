import { itemsOf, type Shape } from '../check/plan.ts'

/**
 * Whether `cycles: 'skip'` may leave a value out. A list of objects stays, and loses the item.
 * Only a collection that holds its own kind can close a cycle with no object in it.
 */
export function mayLeadBack(shape: Shape): boolean {
  return shape.free ? shape.free !== 'unchecked' : shape.object !== undefined || holdsItself(shape)
}

export function holdsItself(shape: Shape): boolean {
  const below = new Set(itemsOf(shape))
  for (const item of below) for (const inner of itemsOf(item)) below.add(inner)
  return below.has(shape)
}
