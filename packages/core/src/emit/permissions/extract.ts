import { type ObjectPlan, type PlannedField, type Shape } from '../../check/plan.ts'
import { block, type Lines, when } from '../code.ts'
import { declareGrants } from './grants.ts'
import { both, ENTRY_SPOT, fieldSpot, type Spot, Walk } from './walk.ts'
import { isKept, toWire } from './wire.ts'
import type { Writer } from './writer.ts'

/** V8 gives `{}` room for this many properties, and moves to a second allocation beyond. */
const INLINE_PROPERTIES = 4
/** An empty constructor gets ten, and up to about this many the overflow costs little. */
const CONSTRUCTED_PROPERTIES = 16

/** An expression for an empty plain object with room for an object's fields. */
export function emptyObject(object: ObjectPlan, job: string, writer: Writer): string {
  const count = object.fields.length
  if (count <= INLINE_PROPERTIES) return '{}'
  const name = writer.declare(job, object, object.name + job, (unique) => [
    '// Makes plain objects, which the engine sizes to fit.',
    count <= CONSTRUCTED_PROPERTIES
      ? `const ${unique} = function () {};`
      : block(
          `const ${unique} = function (never)`,
          [
            '// It leaves room for as many properties as it sees set here.',
            `if (never) ${'this.x = '.repeat(count)}never;`,
          ],
          ';',
        ),
    `${unique}.prototype = Object.prototype;`,
  ])
  return `new ${name}()`
}

export class Extract extends Walk {
  readonly method = 'extract'

  override collection(made: string): string {
    return `${this.writer.use('withJson')}(${made})`
  }

  protected override free(shape: Shape, spot: Spot): string {
    if (shape.free !== 'unchecked') return super.free(shape, spot)
    return `${this.writer.use('sendable')}(${spot.value}, 0)`
  }

  protected objectBody(object: ObjectPlan): Lines {
    const { writer } = this
    const fields = object.fields.filter(({ wire }) => wire !== undefined)
    const { index } = object
    return [
      declareGrants(object, 'value', writer),
      `const out = ${emptyObject(object, 'View', writer)};`,
      fields.length > 0 && 'let field;',
      fields.map((field) => this.#field(field, object)),
      index &&
        when(
          writer.allows(object, index),
          this.eachEntry(
            object,
            `${writer.use('put')}(out, key, ${this.of(index.shape, ENTRY_SPOT)});`,
          ),
        ),
      'return out;',
    ]
  }

  #field(field: PlannedField, object: ObjectPlan): Lines {
    const { writer } = this
    const present = both(writer.allows(object, field), this.holds(field))
    const filtered = this.of(field.shape, fieldSpot(field.name))
    const write = (value: string): string =>
      writer.assign('out', field.wire!, toWire(field, value, writer))
    const kept = isKept(field, writer)
    return when(
      present,
      kept ? [`field = ${filtered};`, when(kept, write('field'))] : write(filtered),
    )
  }
}
