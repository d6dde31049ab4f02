import { get, isEmpty, isKeyed, isPrimitive, type Path, put, wrongShape } from './data.ts'
import { allows, type Caller, isProvided, withDerived } from './grants.ts'
import { branchOf, hasMembers, type Member, viewOf } from './members.ts'
import { asOwner } from './owners.ts'
import type { Action, Data, Declaration, Type, World } from './schema.ts'
import { Amount, Sealed } from './values.ts'

/** One call of `extract` or `clean`. They differ in names, and in what a denied field leaves. */
export interface Filtering {
  method: 'extract' | 'clean'
  world: World
  caller: Caller
  action: Action
  /** Set below a place where two sets of rules apply: there they both go on applying. */
  narrowed?: boolean
  /** The objects on the way here. */
  writing: unknown[]
}

function leadsBack(value: unknown, { world, writing }: Filtering): boolean {
  if (!world.schema.options.cycles || !writing.includes(value)) return false
  world.reach('reference back left out')
  return true
}

/** The entries of a collection, without those that lead back. */
function onward<Key>(entries: Iterable<[Key, unknown]>, job: Filtering): [Key, unknown][] {
  return [...entries].filter(([, item]) => !leadsBack(item, job))
}

export function filterRoot(value: unknown, job: Filtering): unknown {
  const { root } = job.world.schema
  if (hasMembers(root) && Array.isArray(value)) {
    return value.map((item, at) => filter(root, item, [at], job, true))
  }
  if (hasMembers(root) && value instanceof Map) {
    return new Map([...value].map(([key, item]) => [key, filter(root, item, [key], job, true)]))
  }
  return filter(root, value, [], job, true)
}

function filter(type: Type, value: unknown, path: Path, job: Filtering, isRoot = false): unknown {
  if (value === null || value === undefined) return value
  job.world.reach(`${job.method} ${type.kind}`)
  const inner = (of: Type, item: unknown, key: string | number) => {
    return filter(of, item, [...path, key], job)
  }
  switch (type.kind) {
    case 'value':
    case 'primitive':
    case 'literal': {
      if (isPrimitive(value) || (type.kind === 'value' && value instanceof Amount)) return value
      const json = (value as { toJSON?(): unknown }).toJSON?.() ?? {}
      if (!isPrimitive(json)) wrongShape(path)
      job.world.reach('toJSON for a primitive')
      return json
    }
    case 'date':
      return value instanceof Date || isPrimitive(value) ? value : wrongShape(path)
    case 'free':
      return filterFree(value, path, { ...job, narrowed: false })
    case 'nullable':
      return filter(type.of, value, path, job)
    case 'array':
      if (!Array.isArray(value)) wrongShape(path)
      return onward(value.entries(), job).map(([at, item]) => inner(type.of, item, at))
    case 'tuple':
      if (!Array.isArray(value)) wrongShape(path)
      return value.map((item, at) =>
        leadsBack(item, job)
          ? undefined
          : inner(type.items[at] ?? wrongShape([...path, at]), item, at),
      )
    case 'set':
      if (!(value instanceof Set)) wrongShape(path)
      return new Set(
        onward([...value].entries(), job).map(([at, item]) => inner(type.of, item, at)),
      )
    case 'map': {
      if (!(value instanceof Map) && !isKeyed(value)) wrongShape(path)
      const entries = value instanceof Map ? value : Object.entries(value)
      return new Map(onward(entries, job).map(([key, item]) => [key, inner(type.of, item, key)]))
    }
    case 'record':
      if (!isKeyed(value)) wrongShape(path)
      if (!allows([], job.caller, job.action)) return {}
      return Object.fromEntries(
        onward(Object.entries(value), job).map(([key, item]) => [key, inner(type.of, item, key)]),
      )
    case 'discriminated': {
      if (!isKeyed(value)) wrongShape(path)
      const branch = branchOf(type, get(value, type.by)) ?? wrongShape([...path, type.by])
      return filterObject(branch, value, path, job, isRoot)
    }
    default:
      return isKeyed(value) ? filterObject(type, value, path, job, isRoot) : wrongShape(path)
  }
}

function ownRulesOf(value: unknown, { schema, classes }: World): Declaration | undefined {
  const prototype = Object.getPrototypeOf(value)
  return schema.declarations.find(
    ({ name, ownRules }) => ownRules && classes[name]!.prototype === prototype,
  )
}

function filterFree(value: unknown, path: Path, job: Filtering): unknown {
  if (isPrimitive(value) || [Date, Amount, Sealed].some((kind) => value instanceof kind))
    return value
  const inner = (item: unknown, key: string | number) => filterFree(item, [...path, key], job)
  const items = (list: unknown[]) =>
    onward(list.entries(), job).map(([at, item]) => inner(item, at))
  if (Array.isArray(value)) return items(value)
  if (value instanceof Set) return new Set(items([...value]))
  if (value instanceof Map)
    return new Map(onward(value, job).map(([key, item]) => [key, inner(item, key)]))
  const declaration = ownRulesOf(value, job.world)
  if (declaration) {
    job.world.reach('own rules in free-form data')
    return filterObject({ kind: 'named', declaration }, value as Data, path, job, false)
  }
  const entries = onward(Object.entries(value as Data), job)
  return Object.fromEntries(entries.map(([key, item]) => [key, inner(item, key)]))
}

function filterObject(declared: Type, value: Data, path: Path, job: Filtering, isRoot: boolean) {
  const { world, action, method } = job
  const { root, options } = world.schema
  job = { ...job, writing: [...job.writing, value] }
  const own = ownRulesOf(value, world)
  const ownType: Type | undefined = own && { kind: 'named', declaration: own }
  // In the place of itself or a whole base its rules decide alone. Elsewhere a field needs both.
  const type = ownType && declared.kind === 'named' && !job.narrowed ? ownType : declared
  const second = ownType && type !== ownType ? viewOf(ownType, options).members : undefined
  if (second) job = { ...job, narrowed: true }
  if (second) world.reach('own rules in the place of a mapped type')
  if (own && declared.kind === 'named' && declared.declaration !== own) {
    world.reach('own rules in the place of a base')
  }
  const isT =
    type.kind === 'named' && root.kind === 'named' && type.declaration === root.declaration
  const derives = action === 'read' ? isT : isRoot
  const byOption = derives ? withDerived(job.caller, value, world) : job.caller
  const callerIn = (of: Type) => asOwner(viewOf(of, options), value, byOption, world)
  const caller = callerIn(type)

  const keepsProvided = method === 'clean' && action !== 'read'
  const { members, index, reserved } = viewOf(type, options)
  // Only a class's prototype is kept.
  const result =
    method === 'clean' ? Object.create(Object.getPrototypeOf(value) ?? Object.prototype) : {}
  for (const member of members) {
    const key = method === 'clean' ? member.name : member.wire
    if (key === undefined) continue
    const twin = second?.find(({ name }) => name === member.name)
    if (twin && twin.wire === undefined) continue
    const passes = ({ verdicts, unwritable }: Member, who = caller) =>
      (allows(verdicts, who, action) && (action === 'read' || !unwritable)) ||
      (keepsProvided && isProvided(verdicts))
    const held = get(value, member.name)
    if (!passes(member) || (twin && !passes(twin, callerIn(ownType!)))) {
      if (held !== undefined) world.reach('field denied')
      if (method === 'clean' && !member.optional) put(result, key, zeroOf(member, world))
      else if (Object.getPrototypeOf(result) !== Object.prototype && key in result) {
        // Absent, and not to be found through the prototype either.
        Object.defineProperty(result, key, { value: undefined })
      }
      continue
    }
    if (held === undefined || leadsBack(held, job)) continue
    world.reach(
      keepsProvided && isProvided(member.verdicts) ? 'provided field kept' : 'field allowed',
    )
    const out = member.opaque ? held : filter(member.type, held, [...path, member.name], job)
    if (method === 'clean') put(result, key, out)
    else if (member.omitEmpty && mayBeEmpty(member.type, out, world) && isEmpty(out)) {
      world.reach('empty field omitted')
    } else if (member.omitZero && isZero(member.type, out)) world.reach('zero field omitted')
    else put(result, key, member.quoted && out !== null && out !== Infinity ? String(out) : out)
  }
  if (index && allows(index.verdicts, caller, action)) {
    for (const [key, held] of onward(Object.entries(value), job)) {
      world.reach(reserved.has(key) ? 'index signature passed over' : 'index signature matched')
      if (!reserved.has(key)) put(result, key, filter(index.type, held, [...path, key], job))
    }
  }
  return result
}

/** An object is never empty, unless its type has an index signature and no field that comes out. */
function mayBeEmpty(type: Type, out: unknown, { schema }: World): boolean {
  if (out === null || !hasMembers(withoutNull(type))) return true
  const { index, members } = viewOf(withoutNull(type), schema.options)
  return index !== undefined && members.length === 0
}

/** The generator keeps `omitzero` off object types, which the fixtures cover. */
function isZero(type: Type, out: unknown): boolean {
  return type.kind === 'nullable' ? out === null : !out
}

export function withoutNull(type: Type): Type {
  return type.kind === 'nullable' ? withoutNull(type.of) : type
}

function zeroOf({ type, opaque }: Pick<Member, 'type' | 'opaque'>, world: World): unknown {
  if (opaque) return null
  switch (type.kind) {
    case 'primitive':
      return { string: '', number: 0, boolean: false, bigint: 0n }[type.name]
    case 'literal':
      return ''
    case 'array':
    case 'tuple':
      return []
    case 'set':
      return new Set()
    case 'map':
      return new Map()
    case 'record':
      return {}
    case 'discriminated':
      return null
  }
  if (!hasMembers(type)) return null
  world.reach('object of zero values')
  const required = viewOf(type, world.schema.options).members.filter(({ optional }) => !optional)
  return Object.fromEntries(required.map((member) => [member.name, zeroOf(member, world)]))
}
