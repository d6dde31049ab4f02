import {
  type ChoicePlan,
  childrenOf,
  type ObjectPlan,
  type PlannedField,
  type Shape,
} from '../../check/plan.ts'
import type { Field } from '../../model/model.ts'
import { block, type Lines, quote } from '../code.ts'
import { branchOf } from './branches.ts'
import { declareGrants } from './grants.ts'
import { both, skipUnmatched } from './walk.ts'
import { depthOfItems, mapTest, type Writer } from './writer.ts'

const PARAMETERS = 'value, caller, depth, seen'

/** Whether a value of this shape can hold a field with a rule. In free-form data an instance may. */
export function mayLock(start: Shape): boolean {
  const seen = new Set([start])
  for (const shape of seen) {
    if (shape.object || (shape.free && shape.free !== 'unchecked')) return true
    for (const child of childrenOf(shape)) seen.add(child)
  }
  return false
}

/** The members in which a value keeps data, whether they come out or not. */
export function storedMembers({ structs }: ObjectPlan): Field[] {
  const members = structs
    .flatMap(({ fields }) => fields)
    .filter(
      ({ form, visibility }) =>
        form === 'property' && visibility !== 'hash' && visibility !== 'foreign',
    )
  return [...new Map(members.map((field) => [field.name, field])).values()]
}

/** Writes the code that tells whether a stored value holds a field which the caller may not write. */
export class Locks {
  readonly #writer: Writer

  constructor(writer: Writer) {
    this.#writer = writer
  }

  /** A test, or nothing if no value of the shape can hold such a field. */
  of(shape: Shape, value: string, depth: string, seen = 'seen'): string | undefined {
    if (!mayLock(shape)) return undefined
    const writer = this.#writer
    const name = shape.free
      ? writer.use('locksFreeForm')
      : writer.declare('locks', shape, `locks${shape.name}`, (unique) =>
          block(`function ${unique}(${PARAMETERS})`, this.#shape(shape, unique)),
        )
    return `${name}(${value}, caller, ${depth}, ${seen})`
  }

  #shape(shape: Shape, self: string): Lines {
    const writer = this.#writer
    const { list, set, map, object } = shape
    const item = (of: Shape | undefined): string =>
      (of && this.of(of, 'item', depthOfItems(of))) ?? 'false'
    const elements = list?.elements.map((element, at) => `i === ${at} ? ${item(element.shape)} : `)
    return [
      // What isn't loaded may hold anything.
      `if (value != null && (value = ${writer.use('ifLoaded')}(value)) === undefined) return true;`,
      `if (typeof value !== "object" || value === null || !${writer.use('isFirstVisit')}(seen, value, ${self})) return false;`,
      writer.depthCheck,
      list &&
        `if (Array.isArray(value)) return value.some((item, i) => ${elements!.join('')}${item(list.rest)});`,
      set &&
        `if (Array.isArray(value) || value instanceof Set) return [...value].some((item) => ${item(set)});`,
      map &&
        `if (${mapTest(shape, writer)}) return [...${writer.use('entriesOfMap')}(value)].some(([, item]) => ${item(map.value)});`,
      object &&
        `if (${writer.fits(object.kind === 'object' ? object : object.merged, 'value')}) return ${object.kind === 'object' ? this.object(object) : this.#choice(object)}(${PARAMETERS});`,
      // An id in the place of its entity holds nothing. Any other misfit isn't understood.
      `return !${writer.use(shape.opaques.some(({ check }) => check === 'listed') ? 'isInstance' : 'isValue')}(value);`,
    ]
  }

  #choice(choice: ChoicePlan): string {
    const writer = this.#writer
    return writer.declare('locks', choice, `locksBranchOf${choice.name}`, (name) =>
      block(
        `function ${name}(${PARAMETERS})`,
        `return [${choice.branches.map((branch) => this.object(branch)).join(', ')}][${branchOf(choice, writer)}(value)](${PARAMETERS});`,
      ),
    )
  }

  /** A branch's function also takes the names of the fields that are kept, and so don't count. */
  object(object: ObjectPlan): string {
    const writer = this.#writer
    const isBranch = writer.plan.shapes.some(
      (shape) => shape.object?.kind === 'choice' && shape.object.branches.includes(object),
    )
    const isLocked = (field: PlannedField, value: string): string | undefined => {
      if (field.wire === undefined || field.name === '__proto__') return 'true'
      const allowed = writer.allows(object, field)
      const tests = [allowed && `!(${allowed})`, this.of(field.shape, value, 'depth + 1')].filter(
        Boolean,
      )
      return tests.length > 0 ? `(${tests.join(' || ')})` : undefined
    }
    const check = (name: string, locked: string | undefined): Lines =>
      locked &&
      `if (${both(isBranch && `!kept?.includes(${quote(name)})`, `(field = ${writer.read('value', name)}) !== undefined`, locked !== 'true' && locked)}) return true;`
    return writer.declare('locks', object, `locksFieldOf${object.name}`, (name) => {
      const { index, hidden, structs } = object
      const hasIndex = structs.some(({ fields }) => fields.some(({ form }) => form === 'index'))
      const entry = index ? isLocked(index, 'item') : hasIndex && 'true'
      return block(`function ${name}(${PARAMETERS}${isBranch ? ', kept' : ''})`, [
        `if (value[${writer.use('RULES')}] && ${writer.use('forbids')}(value, undefined, caller, depth, ${quote(writer.options.identify(object) ?? '')})) return true;`,
        declareGrants(object, 'value', writer),
        'let field;',
        // What a getter gives is worked out, and not stored.
        object.fields.map(
          (field) => !field.unwritable && check(field.name, isLocked(field, 'field')),
        ),
        storedMembers(object).map(
          (member) =>
            hidden.includes(member.name) && check(member.name, 'typeof field !== "function"'),
        ),
        entry &&
          block(`for (const [key, item] of Object.entries(${writer.use('dataOf')}(value)))`, [
            skipUnmatched(object.reserved, index?.numeric ?? false, writer),
            `if (${both('item !== undefined', entry !== 'true' && entry)}) return true;`,
          ]),
        'return false;',
      ])
    })
  }
}
