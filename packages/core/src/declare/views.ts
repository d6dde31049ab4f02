import {
  type Action,
  ACTIONS,
  branchesOf,
  childrenOf,
  entriesOf,
  type FieldRule,
  itemsOf,
  type ObjectPlan,
  objectsOf,
  type Plan,
  type PlannedField,
  type Shape,
} from '../check/plan.ts'
import { literal, quote } from '../emit/code.ts'
import { mayLeadBack } from '../emit/cycles.ts'
import { classSentAsPrimitive, jsonTypesOf } from '../emit/value-classes.ts'
import { isIdentifier, pascalCase } from '../names.ts'
import type { Opaque, Primitive } from '../model/model.ts'
import type { TypeText } from './type-text.ts'

/** What `extract` gives, what `accept` takes, or what it gives. */
export type Side = 'read' | 'input' | 'result'

/** The rules that a caller with these roles passes. */
export function passedBy(
  { rules }: Plan,
  roles: readonly string[],
  action: Action | 'write',
): Set<FieldRule> {
  const actions = action === 'write' ? ACTIONS.slice(1) : [action]
  return new Set(
    rules.filter(
      (rule) => rule.open || actions.every((one) => roles.some((role) => rule[one].includes(role))),
    ),
  )
}

export function propertyKey(name: string): string {
  return isIdentifier(name) && name !== 'new' ? name : quote(name)
}

/** The named types of one generated file. */
export class Aliases {
  readonly lines: string[] = []
  readonly #counts = new Map<string, number>()
  readonly #taken = new Set<string>()

  reserve(wanted: string): string {
    const stem = isIdentifier(wanted) ? wanted : `_${wanted}`
    let name = stem
    while (this.#taken.has(name)) {
      this.#counts.set(stem, (this.#counts.get(stem) ?? 1) + 1)
      name = stem + this.#counts.get(stem)
    }
    this.#taken.add(name)
    return name
  }
}

interface Viewpoint {
  side: Side
  passed: Set<FieldRule>
  /** Goes into the names of the types. */
  label: string
}

const SUFFIXES: Record<Side, string> = { read: 'View', input: 'Input', result: 'Accepted' }

/** Writes the types that the callers of one plan see. Callers who see the same share a type. */
export class Views {
  readonly #plan: Plan
  readonly #aliases: Aliases
  readonly #text: TypeText
  readonly #names = new Map<object, Map<string, string>>()
  readonly #reach = new Map<object, { rules: FieldRule[]; sidesDiffer: boolean }>()
  readonly #queue: (() => void)[] = []

  constructor(plan: Plan, aliases: Aliases, text: TypeText) {
    this.#plan = plan
    this.#aliases = aliases
    this.#text = text
  }

  /** The table that the types of `fieldtags/macro` read. `roles` are the names that may be written out. */
  table(roles: string): string {
    const plan = this.#plan
    const callers = [
      ...plan.roles.map((role) => ({
        key: role,
        label: pascalCase(role),
        passed: (action: Action | 'write') => passedBy(plan, [role], action),
      })),
      {
        key: '',
        label: 'Public',
        passed: (action: Action | 'write') => passedBy(plan, [], action),
      },
      { key: '*', label: 'Full', passed: () => new Set(plan.rules) },
    ]
    const read = callers.map(
      ({ key, label, passed }) =>
        `${propertyKey(key)}: ${this.root('read', passed('read'), label)}`,
    )
    const write = callers.map(({ key, label, passed }) => {
      const pairs = (['create', 'update', 'write'] as const).map((action) =>
        (['input', 'result'] as const).map((side) => this.root(side, passed(action), label)),
      )
      const row = new Set(pairs.map(String)).size > 1 ? pairs.flat() : [...new Set(pairs[0])]
      return `${propertyKey(key)}: [${row.join(', ')}]`
    })
    return `{ roles: ${roles}; read: { ${read.join('; ')} }; write: { ${write.join('; ')} } }`
  }

  root(side: Side, passed: Set<FieldRule>, label: string): string {
    const type = this.#shape(this.#plan.root, { side, passed, label })
    for (const write of this.#queue) write()
    this.#queue.length = 0
    return type
  }

  #shape(shape: Shape, view: Viewpoint, quoted = false): string {
    if (shape.free) return 'unknown'
    const objects = view.side === 'read' ? branchesOf(shape) : objectsOf(shape)
    const parts = [
      ...shape.primitives.map((primitive) => primitiveType(primitive, quoted)),
      ...shape.opaques.map((opaque) => opaqueType(opaque, view.side)),
      ...objects.map((object) =>
        entriesOf(object).some((field) => isShown(field, object, view))
          ? this.#named(object, object.name, entriesOf(object), view, () =>
              this.#object(object, view),
            )
          : '{}',
      ),
      ...(itemsOf(shape).length > 0 || shape.list ? [this.#collections(shape, view)] : []),
      ...(shape.nullable ? ['null'] : []),
    ]
    return [...new Set(parts)].join(' | ') || 'never'
  }

  #collections(shape: Shape, view: Viewpoint): string {
    const write = (): string => {
      const item = (inner: Shape): string =>
        this.#shape(inner, view) + (inner.undefinable ? ' | undefined' : '')
      const array = (inner: Shape): string => `${item(inner).replace(/^.* .*$/, '($&)')}[]`
      const { list, set, map } = shape
      const elements =
        list?.elements.map(({ shape: inner, optional }) => {
          if (optional) return `(${item(inner)})?`
          return (
            item(inner) + (view.side === 'read' && maySkip(inner, this.#plan) ? ' | undefined' : '')
          )
        }) ?? []
      const wire = view.side === 'input'
      return [
        list &&
          (elements.length === 0 && list.rest
            ? array(list.rest)
            : `[${[...elements, ...(list.rest ? [`...${array(list.rest)}`] : [])].join(', ')}]`),
        set && (wire ? array(set) : `Set<${item(set)}>`),
        map &&
          (wire
            ? `{ [key: string]: ${item(map.value)} }`
            : `Map<${item(map.key)}, ${item(map.value)}>`),
      ]
        .filter(Boolean)
        .join(' | ')
    }
    // A collection of collections may hold itself, and then needs a name.
    return itemsOf(shape).some((inner) => itemsOf(inner).length > 0)
      ? this.#named(shape, shape.name, [], view, write)
      : write()
  }

  #named(
    thing: ObjectPlan | Shape,
    noun: string,
    fields: PlannedField[],
    view: Viewpoint,
    write: () => string,
  ): string {
    const { rules, sidesDiffer } = this.#reachOf(thing, fields)
    const side = view.side === 'result' && !sidesDiffer ? 'input' : view.side
    const key = side + rules.map((rule) => +view.passed.has(rule)).join('')
    const names = this.#names.get(thing) ?? new Map<string, string>()
    this.#names.set(thing, names)
    if (!names.has(key)) {
      const name = this.#aliases.reserve(noun + view.label + SUFFIXES[side])
      names.set(key, name)
      this.#queue.push(() => this.#aliases.lines.push(`type ${name} = ${write()}`))
    }
    return names.get(key)!
  }

  /** The rules that can change how a type looks, and whether `accept` changes it on the way in. */
  #reachOf(
    thing: ObjectPlan | Shape,
    own: PlannedField[],
  ): { rules: FieldRule[]; sidesDiffer: boolean } {
    let reach = this.#reach.get(thing)
    if (reach) return reach
    const shapes = new Set('kind' in thing ? own.map(({ shape }) => shape) : [thing])
    for (const shape of shapes) for (const child of childrenOf(shape)) shapes.add(child)
    const fields = [...own, ...[...shapes].flatMap(objectsOf).flatMap(entriesOf)]
    reach = {
      rules: [...new Set(fields.map(({ rule }) => rule))],
      sidesDiffer:
        fields.some(({ name, wire, quoted }) => name !== wire || quoted) ||
        [...shapes].some(({ set, map, opaques }) => set || map || opaques.length > 0),
    }
    this.#reach.set(thing, reach)
    return reach
  }

  #object(object: ObjectPlan, view: Viewpoint): string {
    const { side } = view
    const shown = (field: PlannedField): boolean => isShown(field, object, view)
    const types = new Map<string, { optional: boolean; type: string }>()
    for (const field of object.fields.filter(shown)) {
      const optional = side !== 'read' || mayBeAbsent(field, this.#plan)
      const quoted = field.quoted && side !== 'result'
      types.set(side === 'result' ? field.name : field.wire!, {
        optional,
        type:
          (!quoted && this.#declared(field, object, side)) ||
          this.#shape(field.shape, view, quoted),
      })
    }
    const members = [...types].map(
      ([name, { optional, type }]) => `${propertyKey(name)}${optional ? '?' : ''}: ${type}`,
    )
    const fields = members.length > 0 ? `{ ${members.join('; ')} }` : '{}'
    const { index } = object
    if (!index || !shown(index)) return fields
    const entries = `{ [key: ${index.numeric ? 'number' : 'string'}]: ${this.#shape(index.shape, view)} }`
    return members.length > 0 ? `${fields} & ${entries}` : entries
  }

  /** The field's own type, where that says more than its shape: an enum, a brand, an opaque class. */
  #declared(
    { name, shape, optional }: PlannedField,
    { structs }: ObjectPlan,
    side: Side,
  ): string | undefined {
    const [struct] = structs
    const [binding] = struct!.declarations
    const { typeText = '' } = struct!.fields.find((field) => field.name === name) ?? {}
    const shapes = [shape, ...itemsOf(shape)]
    const unchanged = shapes.every(
      (one) =>
        !one.lazy &&
        !one.object &&
        !one.set &&
        !one.map &&
        (one === shape || !one.list) &&
        one.free !== 'untyped',
    )
    // A body holds strings where the result holds dates, and accept doesn't build other opaque values.
    const converted = shapes.some(({ opaques }) =>
      opaques.some((opaque) =>
        side === 'read'
          ? classSentAsPrimitive(opaque)
          : side === 'input' || opaque.check !== 'date',
      ),
    )
    const telling = /\b(?!Date\b)[A-Z]|typeof|\bany\b/.test(typeText.replace(/(["']).*?\1/g, ''))
    // An ORM's own kind of array comes out as a plain one.
    const subclassed = shape.list && /(?:\.|\b(?!Readonly)\w+)Array</.test(typeText)
    if (structs.length > 1 || !binding || !unchanged || converted || subclassed || !telling)
      return undefined
    const generic = 'parameters' in binding.declaration && binding.declaration.parameters.length > 0
    const owner = generic ? undefined : this.#text.nameOf(binding)
    const type = owner && `${owner}[${quote(name)}]`
    return type && (optional || shape.undefinable ? `Exclude<${type}, undefined>` : type)
  }
}

/** Whether a caller who passes these rules finds a field on the wire. */
export function isShown(
  { wire, rule, unwritable }: PlannedField,
  { guarded }: ObjectPlan,
  { passed, side }: Pick<Viewpoint, 'passed' | 'side'>,
): boolean {
  return wire !== undefined && (!guarded || passed.has(rule)) && (side === 'read' || !unwritable)
}

/** Whether a read may leave a value out for leading back. */
export function maySkip(shape: Shape, { skipsCycles }: Plan): boolean {
  return skipsCycles && mayLeadBack(shape)
}

/** Whether a read may leave no key for a field that is shown. */
export function mayBeAbsent(
  { optional, omitEmpty, omitZero, shape }: PlannedField,
  plan: Plan,
): boolean {
  return optional || omitEmpty || omitZero || shape.undefinable || maySkip(shape, plan)
}

function primitiveType({ name, literal: value }: Primitive, quoted: boolean): string {
  if (value !== undefined) return literal(quoted ? String(value) : value)
  return !quoted ? name : name === 'boolean' ? '"true" | "false"' : 'string'
}

function opaqueType(opaque: Opaque, side: Side): string {
  const { check, name } = opaque
  const sent = side === 'read' && classSentAsPrimitive(opaque)
  if (sent) return jsonTypesOf(sent).join(' | ')
  if (check === 'date') return side === 'input' ? 'string | Date' : 'Date'
  return side === 'read' && /^(?:RegExp|ArrayBuffer|(?:Int|Uint|Float)\d+Array)$/.test(name)
    ? name
    : 'unknown'
}
