import type { Shape } from '../../check/plan.ts'
import type { Primitive } from '../../model/model.ts'
import { literal } from '../code.ts'

/** An enum can have hundreds of members, and a message is for reading. */
const MOST_NAMED = 12

/** The words of a `FIELD_SHAPE` error. They come from the type alone, so they never hold a value. */
export function expectedOneOf(choices: string[]): string {
  const all = [...new Set(choices)]
  const named =
    all.length > MOST_NAMED ? [...all.slice(0, MOST_NAMED), `${all.length - MOST_NAMED} more`] : all
  const last = named.at(-1) ?? 'no value'
  return `expected ${named.length > 1 ? `${named.slice(0, -1).join(', ')} or ` : ''}${last}`
}

export function expectedOf(shape: Shape): string {
  return expectedOneOf(
    [
      ...shape.primitives.map((one) =>
        one.literal === undefined ? `a ${one.name}` : literal(one.literal),
      ),
      ...shape.opaques.map(({ check, name }) =>
        check === 'date' ? 'a date' : `a value of ${name}`,
      ),
      shape.list && 'a list',
      shape.set && 'a set',
      shape.map && 'a map',
      shape.object && 'an object',
      shape.nullable && 'null',
    ].filter((text) => typeof text === 'string'),
  )
}

/** The test that a value is of one of these types. */
export function primitiveTest(primitives: Primitive[], value: string): string {
  const tests = primitives.map(({ name, literal: only }) => {
    if (only !== undefined) return `${value} === ${literal(only)}`
    return name === 'number' ? `Number.isFinite(${value})` : `typeof ${value} === "${name}"`
  })
  return [...new Set(tests)].join(' || ')
}
