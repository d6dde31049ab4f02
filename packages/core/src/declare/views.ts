import {
  type Action,
  ACTIONS,
  branchesOf,
  entriesOf,
  type FieldRule,
  isForAnyone,
  isRequired,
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
import type { Opaque, Primitive } from '../model/model.ts'
import { type Aliases, propertyKey } from './aliases.ts'
import { itemPath, type Path, Paths, scalarsAt } from './paths.ts'
import { type Reach, reachesIn, type Thing } from './reach.ts'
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
    rules.filter((rule) =>
      actions.every(
        (one) => isForAnyone(rule, one) || roles.some((role) => rule[one].includes(role)),
      ),
    ),
  )
}

export { Aliases } from './aliases.ts'

export interface Viewpoint {
  side: Side
  /** The rules that the caller may pass. */
  passed: Set<FieldRule>
  /** The rules whose fields are promised. */
  sure: Set<FieldRule>
  /** Goes into the names of the types. */
  label: string
}

const SUFFIXES: Record<Side, string> = { read: 'View', input: 'Input', result: 'Accepted' }

/** Writes the types that the callers of one plan see. Callers who see the same share a type. */
export class Views {
  static readonly #made = new WeakMap<object, Views>()
  readonly #plan: Plan
  readonly #aliases: Aliases
  readonly #text: TypeText
  readonly #paths: Paths
  readonly #names = new Map<object, Map<string, string>>()
  readonly reaches: Map<Thing, Reach>
  /** A field that holds no objects has the same type for every caller. */
  readonly #scalars = new Map<PlannedField, { object: ObjectPlan } & { [On in Side]?: string }>()
  readonly #queue: (() => void)[] = []

  /** `inferred` names the subject, if the compiler worked it out. Its fields then keep their own types. */
  constructor(plan: Plan, aliases: Aliases, text: TypeText, inferred?: string) {
    this.#plan = plan
    this.#aliases = aliases
    this.#text = text
    this.reaches = reachesIn(plan)
    this.#paths = new Paths(plan, aliases, inferred)
  }

  /** The views of any plan with the same types. */
  static of(plan: Plan, aliases: Aliases, text: TypeText, inferred?: string): Views {
    const known = Views.#made.get(plan.objects)
    if (known && known.#aliases === aliases && inferred === undefined) return known
    const views = new Views(plan, aliases, text, inferred)
    if (inferred === undefined) Views.#made.set(plan.objects, views)
    return views
  }

  root(shape: Shape, view: Viewpoint): string {
    const type = this.#shape(shape, view, this.#paths.root)
    for (const write of this.#queue) write()
    this.#queue.length = 0
    return type
  }

  #shape(shape: Shape, view: Viewpoint, path?: Path, quoted = false): string {
    if (shape.free) return path?.() ?? 'unknown'
    const own = path && !quoted && !shape.lazy ? ownScalars(shape, view.side, path) : undefined
    const objects = view.side === 'read' ? branchesOf(shape) : objectsOf(shape)
    const parts = [
      ...(own ?? [
        ...shape.primitives.map((primitive) => primitiveType(primitive, quoted)),
        ...shape.opaques.map((opaque) => opaqueType(opaque, view.side)),
      ]),
      ...objects.map((object) =>
        entriesOf(object).some((field) => isShown(field, object, view))
          ? this.#named(object, object.name, view, () => this.#object(object, view))
          : '{}',
      ),
      ...(itemsOf(shape).length > 0 || shape.list ? [this.#collections(shape, view, path)] : []),
      ...(shape.nullable ? ['null'] : []),
    ]
    return [...new Set(parts)].join(' | ') || 'never'
  }

  #collections(shape: Shape, view: Viewpoint, path?: Path): string {
    const write = (): string => {
      const item = (inner: Shape, at?: number | 'key'): string =>
        this.#shape(inner, view, path && itemPath(shape, path, at)) +
        (inner.undefinable ? ' | undefined' : '')
      const array = (inner: Shape): string => `${item(inner).replace(/^.* .*$/, '($&)')}[]`
      const { list, set, map } = shape
      const elements =
        list?.elements.map(({ shape: inner, optional }, at) => {
          if (optional) return `(${item(inner, at)})?`
          return (
            item(inner, at) +
            (view.side === 'read' && maySkip(inner, this.#plan) ? ' | undefined' : '')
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
            : `Map<${item(map.key, 'key')}, ${item(map.value)}>`),
      ]
        .filter(Boolean)
        .join(' | ')
    }
    // A collection of collections may hold itself, and then needs a name.
    return itemsOf(shape).some((inner) => itemsOf(inner).length > 0)
      ? this.#named(shape, shape.name, view, write)
      : write()
  }

  #named(thing: Thing, noun: string, view: Viewpoint, write: () => string): string {
    const { rules, sidesDiffer, holdsItself } = this.reaches.get(thing)!
    const side = view.side === 'result' && !sidesDiffer ? 'input' : view.side
    const key = side + rules.map((rule) => +view.passed.has(rule) + +view.sure.has(rule)).join('')
    const names = this.#names.get(thing) ?? new Map<string, string>()
    this.#names.set(thing, names)
    if (!names.has(key)) {
      const name = this.#aliases.reserve(noun + view.label + SUFFIXES[side])
      names.set(key, name)
      this.#queue.push(() => this.#aliases.define(name, write(), holdsItself))
    }
    return names.get(key)!
  }

  #object(object: ObjectPlan, view: Viewpoint): string {
    const { side } = view
    const shown = (field: PlannedField): boolean => isShown(field, object, view)
    const types = new Map<string, { optional: boolean; type: string }>()
    for (const field of object.fields.filter(shown)) {
      const optional =
        !view.sure.has(field.rule) ||
        (side === 'read'
          ? mayBeAbsent(field, this.#plan)
          : !isRequired(field) || field.name === '__proto__')
      types.set(side === 'result' ? field.name : field.wire!, {
        optional,
        type: this.#field(field, object, view),
      })
    }
    const members = [...types].map(
      ([name, { optional, type }]) => `${propertyKey(name)}${optional ? '?' : ''}: ${type}`,
    )
    const fields = members.length > 0 ? `{ ${members.join('; ')} }` : '{}'
    const { index } = object
    if (!index || !shown(index)) return fields
    const entries = `{ [key: ${index.numeric ? 'number' : 'string'}]: ${this.#shape(index.shape, view, this.#paths.ofField(object, index))} }`
    return members.length > 0 ? `${fields} & ${entries}` : entries
  }

  #field(field: PlannedField, object: ObjectPlan, view: Viewpoint): string {
    const { side } = view
    let known = this.#scalars.get(field)
    if (known?.object !== object) this.#scalars.set(field, (known = { object }))
    if (known[side] !== undefined) return known[side]
    const { shape } = field
    const path = this.#paths.ofField(object, field)
    const quoted = field.quoted && side !== 'result'
    const type =
      (!quoted && !path && this.#declared(field, object, side)) ||
      this.#shape(shape, view, path, quoted)
    if (!shape.object && !shape.list && !shape.set && !shape.map) known[side] = type
    return type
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

/** The primitives and opaque values of a shape as the subject has them, with enums and brands. */
function ownScalars(shape: Shape, side: Side, path: Path): string[] | undefined {
  const { primitives, opaques } = shape
  if (primitives.length + opaques.length === 0) return undefined
  if (side === 'read' && opaques.some(classSentAsPrimitive)) return undefined
  const own = scalarsAt(shape, path)
  // Accept makes dates, but no other opaque values: those stay as the body has them.
  const sent = opaques.flatMap(({ check }) =>
    check !== 'date' && side !== 'read' ? ['string', 'number'] : side === 'input' ? ['string'] : [],
  )
  return own === undefined ? undefined : [own, ...sent]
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
