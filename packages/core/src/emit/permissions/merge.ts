import { type ChoicePlan, mergedObject, type ObjectPlan, type Shape } from '../../check/plan.ts'
import { isClass } from '../../model/model.ts'
import { block, key, type Lines, literal, objectLiteral, quote, when } from '../code.ts'
import { branchOf, discriminantsOf, isShared } from './branches.ts'
import { gainsByBranch, IS_ALMIGHTY } from './derived.ts'
import { Locks, mayLock, storedMembers } from './locks.ts'
import { both, ENTRY_SPOT, type Spot } from './walk.ts'
import { depthOfItems, hasNumericKeys, mapTest, type Writer } from './writer.ts'

const PARAMETERS = 'value, caller, depth, name, trail, current'

/**
 * Writes the second half of `patch`. `value` has been accepted, so it holds only what the caller may
 * write. Objects and maps are merged into a copy of `current`, and all else replaces it or is denied.
 */
export class Merge {
  readonly #writer: Writer
  readonly #locks: Locks

  constructor(writer: Writer) {
    this.#writer = writer
    this.#locks = new Locks(writer)
  }

  of(shape: Shape, { value, depth, name }: Spot, current: string): string {
    if (!mayMerge(shape)) return value
    const merge = this.#declare('shape', shape, `patch${shape.name}`, () => this.#shape(shape))
    return `${merge}(${value}, caller, ${depth}, ${name}, trail, ${current})`
  }

  #declare(job: string, thing: object, noun: string, body: () => Lines): string {
    return this.#writer.declare(`merge ${job}`, thing, noun, (name) =>
      block(`function ${name}(${PARAMETERS})`, body()),
    )
  }

  #shape(shape: Shape): Lines {
    const writer = this.#writer
    const { object, map } = shape
    const locked = this.#locks.of(shape, 'current', 'depth', 'new Map()')
    const into = (merge: string): string =>
      `return ${merge}(value, caller, depth, name, trail, held);`
    return [
      'if (current == null) return value;',
      (object || map) && `const held = ${writer.use('ifLoaded')}(current);`,
      map &&
        `if (value instanceof Map && held != null && (${mapTest(shape, writer, 'held')})) ${into(this.#map(shape))}`,
      object &&
        `if (typeof value === "object" && value !== null && ${writer.use('isPlain')}(value) && held != null && ${writer.fits(mergedObject(shape)!, 'held')}) ${into(object.kind === 'object' ? this.#object(object) : this.#choice(object))}`,
      locked
        ? [
            writer.located(`if (${IS_ALMIGHTY} || !${locked}) return value;`),
            `${writer.use('deny')}(trail, name ?? "");`,
            'return current;',
          ]
        : 'return value;',
    ]
  }

  #inside(body: Lines): Lines {
    return [`trail = ${this.#writer.use('follow')}(trail, name);`, this.#writer.located(body)]
  }

  #map(shape: Shape): string {
    const { value } = shape.map!
    return this.#declare('map', shape, `merge${shape.name}`, () =>
      this.#inside([
        `const out = new Map(${this.#writer.use('entriesOfMap')}(current${hasNumericKeys(shape) ? ', true' : ''}));`,
        `for (const [key, item] of value) out.set(key, ${this.of(value, { ...ENTRY_SPOT, depth: depthOfItems(value) }, 'out.get(key)')});`,
        'return out;',
      ]),
    )
  }

  #object(object: ObjectPlan): string {
    const writer = this.#writer
    return this.#declare('object', object, `merge${object.name}`, () => {
      const { index } = object
      const fields = object.fields.filter(({ wire }) => wire !== undefined)
      const cases = fields.flatMap(({ name, wire, shape }) => {
        const merged = this.of(
          shape,
          { ...ENTRY_SPOT, name: quote(wire!) },
          writer.read('current', name),
        )
        return merged === 'item' ? [] : `key === ${quote(name)} ? ${merged} : `
      })
      const entry =
        index &&
        mayMerge(index.shape) &&
        this.of(index.shape, ENTRY_SPOT, `${writer.use('own')}(out, key)`)
      const names =
        fields.length > 0
          ? `${literal(fields.map(({ name }) => name))}.includes(key) ? item : `
          : ''
      const wires = new Map(
        fields.filter(({ name, wire }) => name !== wire).map(({ name, wire }) => [name, wire]),
      )
      return this.#inside([
        `const out = ${writer.use('copyOf')}(current, ${this.#layout(object)});`,
        `for (const [key, item] of Object.entries(value)) ${writer.use('define')}(out, key, ${cases.join('')}${entry ? names + entry : 'item'});`,
        `if (current[${writer.use('RULES')}] && !(${IS_ALMIGHTY})) ${writer.use('undoForbidden')}(out, current, Object.keys(value), caller, depth, trail, ${quote(writer.options.identify(object) ?? '')}, ${literal(wires)});`,
        'return out;',
      ])
    })
  }

  /** What `copyOf` needs to know of a type. */
  #layout(object: ObjectPlan): string {
    const members = object.structs.flatMap(({ fields }) => fields)
    const has = (visibility: string): boolean =>
      members.some((one) => one.visibility === visibility)
    const getters = members.filter(
      ({ form, visibility }) =>
        form === 'getter' && visibility !== 'hash' && visibility !== 'foreign',
    )
    const isExposed = ({ name }: { name: string }): boolean =>
      object.fields.some((field) => field.name === name)
    const layout = {
      fields: [
        ...storedMembers(object),
        ...getters.filter((one) => !one.readonly && isExposed(one)),
      ].map(({ name }) => name),
      getters: getters.filter((one) => one.readonly && isExposed(one)).map(({ name }) => name),
      ...(object.structs.every(isClass) && !has('foreign') && { isClass: true }),
      // Methods that use #private members would throw on a copy.
      ...(has('hash') && { isSealed: true }),
      ...(object.index && { isRecord: true }),
    }
    return this.#writer.declare(
      'layout',
      object,
      `layoutOf${object.name}`,
      (name) => `const ${name} = ${literal(layout)};`,
    )
  }

  /** In another branch, a value keeps the fields that mean the same there. The others are lost, so none may be locked. */
  #choice(choice: ChoicePlan): string {
    const writer = this.#writer
    const { branches, merged, decision } = choice
    return this.#declare('choice', choice, `merge${choice.name}`, () => {
      const discriminants = discriminantsOf(choice).map(
        ({ name }) =>
          `${key(name)}: ${writer.read(`(Object.hasOwn(value, ${quote(name)}) ? value : current)`, name)}`,
      )
      const shared = branches.map((branch) =>
        [
          ...new Set(
            [...storedMembers(branch), ...branch.fields.filter((one) => !one.unwritable)].map(
              ({ name }) => name,
            ),
          ),
        ].filter((name) => isShared(choice, name)),
      )
      const locks = `[${branches.map((branch) => this.#locks.object(branch)).join(', ')}]`
      const gains = gainsByBranch(choice, 'value', writer)
      const locked = both(
        `!(${IS_ALMIGHTY})`,
        `${locks}[stored](current, caller, depth, new Map(), kept)`,
      )
      return this.#inside([
        `const merges = [${branches.map((branch) => this.#object(branch)).join(', ')}];`,
        `const stored = ${branchOf(choice, writer)}(current);`,
        `const branch = ${branchOf(choice, writer)}(${objectLiteral(discriminants)});`,
        'if (branch === stored) return merges[stored](value, caller, depth, undefined, trail, current);',
        `const shared = ${literal(shared)};`,
        'const kept = shared[stored].filter((field) => shared[branch].includes(field));',
        when(gains ? `${gains} || ${locked}` : locked, [
          `${writer.use('deny')}(trail, ${quote(decision.wire ?? decision.name)});`,
          'return merges[stored]({}, caller, depth, undefined, trail, current);',
        ]),
        `return merges[branch](value, caller, depth, undefined, trail, ${writer.use('carriedOver')}(current, kept${merged.index ? '' : `, ${literal(merged.reserved)}`}));`,
      ])
    })
  }
}

function mayMerge(shape: Shape): boolean {
  return shape.map !== undefined || mayLock(shape)
}
