import {
  itemsOf,
  mergedObject,
  type ObjectPlan,
  type PlannedField,
  type Shape,
} from '../../check/plan.ts'
import { block, type Lines, quote, when } from '../code.ts'
import { declareGrants } from './grants.ts'
import { skipUnmatched } from './walk.ts'
import type { Writer } from './writer.ts'

/** Writes the code by which a stored instance takes what its own rules deny out of an accepted body. */
export class Restrict {
  readonly #writer: Writer

  constructor(writer: Writer) {
    this.#writer = writer
  }

  /** A statement for the value at `out`, whose key is `name`. */
  of(shape: Shape, out: string, current: string, name?: string): Lines {
    const writer = this.#writer
    const object = mergedObject(shape)
    const items = itemsOf(shape)
    if (!object && items.length === 0) return false
    const declared = writer.declare('restrict', shape, `restrict${shape.name}`, (unique) =>
      block(`function ${unique}(out, caller, depth, trail, current)`, [
        'if (typeof out !== "object" || out === null) return;',
        // Which item of a tuple is which doesn't matter: the rules of all are applied to each.
        items.length > 0 &&
          block('if (Array.isArray(out) || out instanceof Set || out instanceof Map)', [
            block(
              'for (const [key, item] of out instanceof Map ? out : [...out].entries())',
              items.map((item) =>
                this.of(
                  item,
                  'item',
                  shape.map ? this.#stored(item, 'key', 'out instanceof Map') : 'undefined',
                  'key',
                ),
              ),
            ),
            'return;',
          ]),
        object && this.#object(object),
      ]),
    )
    if (name === undefined) return `${declared}(${out}, caller, depth, trail, ${current});`
    return `${declared}(${out}, caller, depth + 1, ${writer.use('follow')}(trail, ${name}), ${current});`
  }

  /** What is stored under a key. Only `@derive` is asked about anything below the root. */
  #stored(shape: Shape, key: string, test?: string): string {
    const writer = this.#writer
    if (writer.typeDerived.length === 0) return 'undefined'
    const held = test
      ? `${test} ? ${writer.use('storedEntry')}(current, ${key}) : undefined`
      : `current ? ${writer.use('own')}(current, ${key}) : undefined`
    return writer.stored(shape, held)
  }

  #object(object: ObjectPlan): Lines {
    const writer = this.#writer
    const remove = (key: string, path: string | false): Lines => [
      `delete out[${key}];`,
      path && `${writer.use('deny')}(trail, ${path});`,
    ]
    const gate = (field: PlannedField, key: string, path: string): Lines => {
      const { rule, shape, wire } = field
      const nested = this.of(shape, `out[${key}]`, this.#stored(shape, key), path)
      if (wire === undefined) return remove(key, false)
      const allowed = writer.allows(object, field)
      return allowed
        ? block(
            `if (!(${allowed}))`,
            remove(key, !rule.provided && path),
            nested ? ` else ${nested}` : '',
          )
        : nested
    }
    const { index } = object
    return [
      declareGrants(object, 'current', writer),
      object.hidden.map((name) => `delete out[${quote(name)}];`),
      object.fields.map((field) => {
        const body = gate(field, quote(field.name), quote(field.wire ?? field.name))
        return body && when(`Object.hasOwn(out, ${quote(field.name)})`, body)
      }),
      index &&
        block('for (const key of Object.keys(out))', [
          skipUnmatched(object.reserved, index.numeric, writer),
          gate(index, 'key', 'key'),
        ]),
    ]
  }
}
