import { mergedObject, type ObjectPlan, type PlannedField, type Shape } from '../../check/plan.ts'
import { block, both, quote } from '../code.ts'
import { onlySlotOf } from './slots.ts'
import type { Writer } from './writer.ts'

/** The test that `omitempty` and `omitzero` keep a filtered `field`. Empty if it has neither. */
export function isKept({ shape, omitEmpty, omitZero }: PlannedField, writer: Writer): string {
  const object = mergedObject(shape)
  const isRecord = object?.index && object.fields.length === 0
  return both(
    omitEmpty && `!${writer.use('isEmpty')}(field)`,
    omitEmpty && isRecord && '(field.constructor !== Object || Object.keys(field).length > 0)',
    omitZero && `!(${isZero(shape, 'field', writer)})`,
  )
}

/** What is nullable stands for Go's pointer, whose only zero is nil. */
function isZero(shape: Shape, value: string, writer: Writer): string {
  if (shape.nullable || shape.free) return `${value} == null`
  const { object } = shape
  if (onlySlotOf(shape) !== 'object' || object?.kind !== 'object' || object.index)
    return `${writer.use('isZeroValue')}(${value})`
  return `${value} == null || Object.entries(${value}).every(${isZeroEntry(object, writer)})`
}

/** It judges what came out, so whether an object is left out tells nothing about a denied field. */
function isZeroEntry(object: ObjectPlan, writer: Writer): string {
  return writer.declare('zero entry', object, `isZeroIn${object.name}`, (name) =>
    block(`function ${name}([key, item])`, [
      object.fields.map(({ wire, shape, quoted }) => {
        const asText = quoted && !shape.nullable ? 'item === "0" || item === "false" || ' : ''
        return (
          wire !== undefined &&
          `if (key === ${quote(wire)}) return ${asText}${isZero(shape, 'item', writer)};`
        )
      }),
      'return key !== undefined && item == null;',
    ]),
  )
}

/** A filtered value as it travels. */
export function toWire({ quoted }: PlannedField, value: string, writer: Writer): string {
  return quoted ? `${writer.use('quoted')}(${value})` : value
}
