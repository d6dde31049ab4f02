import { type ObjectPlan, type PlannedField, type Shape } from '../../check/plan.ts'
import { block, indent, type Lines, literal, quote, when } from '../code.ts'
import { Clean } from './clean.ts'
import { Extract } from './extract.ts'
import { callerOf, declareGrants } from './grants.ts'
import { Restrict } from './restrict.ts'
import { ENTRY_SPOT, fieldSpot, type Spot, Walk } from './walk.ts'
import { holdsObjects, type Writer } from './writer.ts'

/** Shows a value under its own field names with the denied fields missing, for another type to filter further. */
class Veil extends Walk {
  readonly method = 'veil'

  override of(shape: Shape, spot: Spot): string {
    return holdsObjects(shape) ? super.of(shape, spot) : spot.value
  }

  /** The type that filters further leaves out what leads back. */
  protected override get skipsCycles(): boolean {
    return false
  }

  protected objectBody(object: ObjectPlan): Lines {
    const { writer } = this
    const { index } = object
    const reader = ({ name, shape }: PlannedField): string => {
      const read = writer.read('value', name)
      const held = shape.object ? `${writer.use('ifLoaded')}(${read})` : this.loaded(shape, read)
      return `readers.push([${quote(name)}, (field = ${held}) => ${this.of(shape, fieldSpot(name))}]);`
    }
    return [
      declareGrants(object, 'value', writer),
      'const readers = [];',
      object.fields
        .filter(({ wire }) => wire !== undefined)
        .map((field) => when(writer.allows(object, field), reader(field))),
      index &&
        when(
          writer.allows(object, index),
          this.eachEntry(object, `readers.push([key, () => ${this.of(index.shape, ENTRY_SPOT)}]);`),
        ),
      `return ${writer.use('veil')}(value, readers);`,
    ]
  }
}

/**
 * The object that a class with `static { permissions() }` puts on its prototype. Code from other
 * calls, and other releases, finds it there, so `filter` and `restrict` must keep their signatures.
 *
 * `type` names what the other call declared at that spot, and `declared` is its function for it.
 * In the place of itself or a base, the class's rules decide alone. In any other place, such as a
 * `Pick`, a field needs both.
 */
export function ownRules(lineage: string[], unadorned: string | undefined, writer: Writer): Lines {
  const { root } = writer.plan
  const object = root.object as ObjectPlan
  const known = [...object.fields.map(({ name }) => name), ...object.hidden, 'toJSON']
  const call = (walk: Walk): string => `${walk.object(object)}(value, caller, depth, name)`
  const restrict = new Restrict(writer).of(root, 'out', 'current')
  return [
    `const LINEAGE = ${literal(lineage)};`,
    `const KNOWN = new Set([${known.map(quote).join(', ')}]);`,
    'const rules = {',
    indent([
      block(
        'filter(method, value, outer, depth, name, declared, type)',
        [
          `${writer.use('checkDepth')}(depth);`,
          'const { who, action } = outer;',
          `const caller = ${callerOf('action', writer, 'writing: outer.writing')};`,
          block('if (method !== "veil" && (!declared || LINEAGE.includes(type)))', [
            `if (method === "clean") return ${call(new Clean(writer))};`,
            `const out = ${call(new Extract(writer))};`,
            `return method === "stringify" ? ${writer.use('toJson')}(out) : out;`,
          ]),
          // A subclass may declare fields that this class has never heard of.
          `const view = ${unadorned ? `type === ${quote(unadorned)} ? undefined : ` : ''}${call(new Veil(writer))};`,
          `const get = (_, key) => (key === RULES ? undefined : key === ${writer.use('SOURCE')} ? value : view && (${object.index ? 'true' : 'KNOWN.has(key)'}) ? view[key] : value[key]);`,
          'return declared(new Proxy(view ?? { ...value }, { get, getPrototypeOf: () => Object.getPrototypeOf(value) }), outer, depth, name);',
        ],
        ',',
      ),
      block(
        'restrict(out, current, { who, action }, depth, trail, type)',
        [
          unadorned && `if (type === ${quote(unadorned)}) return;`,
          `const caller = ${callerOf('action', writer)};`,
          restrict,
        ],
        ',',
      ),
    ]),
    '};',
    `Object.defineProperty(owner.prototype, ${writer.use('RULES')}, { value: rules });`,
  ]
}
