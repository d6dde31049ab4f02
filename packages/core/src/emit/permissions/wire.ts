import { mergedObject, type ObjectPlan, type PlannedField, type Shape } from '../../check/plan.ts'
import { block, literal, quote } from '../code.ts'
import { both } from './walk.ts'
import { slotsOf, type Writer } from './writer.ts'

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
  if (slotsOf(shape).join() !== 'object' || object?.kind !== 'object' || object.index)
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

/** The way back, for a value that was accepted. */
export function fromWire(field: PlannedField, value: string, writer: Writer): string {
  const types = [...new Set(field.shape.primitives.map(({ name }) => name))]
  if (!field.quoted || types.every((type) => type === 'string')) return value
  return `${writer.use('unquoted')}(${value}, ${literal(types)}, ${quote(field.wire!)})`
}
