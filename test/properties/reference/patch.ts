import { type Accepting, acceptRoot } from './accept.ts'
import { get, isKeyed, type Path, put, Refusal } from './data.ts'
import { withoutNull } from './filter.ts'
import { allows, withDerived } from './grants.ts'
import { branchOf, hasMembers, type View, viewOf } from './members.ts'
import { asOwner } from './owners.ts'
import type { Data, Type } from './schema.ts'

type Job = Pick<Accepting, 'world' | 'caller'>
type Patching = Job & { denied: string[] }

const entriesOf = (value: unknown): [string | number, unknown][] =>
  value instanceof Map
    ? [...value]
    : Array.isArray(value) || value instanceof Set
      ? [...[...value].entries()]
      : Object.entries(value as Data)

export function valueAt(value: unknown, path: Path): unknown {
  return path.reduce(
    (held, step) =>
      held instanceof Map
        ? held.get(step)
        : held instanceof Set
          ? [...held][step as number]
          : get(held, String(step)),
    value,
  )
}

function viewFor(type: Type, value: unknown, { world }: Job): View {
  const own = type.kind === 'discriminated' ? branchOf(type, get(value, type.by))! : type
  return viewOf(own, world.schema.options)
}

/** The paths of all that a stored value holds and the caller may not write. */
export function lockedIn(declared: Type, value: unknown, job: Job, isRoot = false): Path[] {
  const type = withoutNull(declared)
  if (value == null || job.caller.special === 'ReadWriteAll') return []
  const below = (of: Type, item: unknown, key: string | number): Path[] =>
    lockedIn(of, item, job).map((path) => [key, ...path])
  if (type.kind === 'tuple')
    return type.items.flatMap((of, at) => below(of, (value as unknown[])[at], at))
  if (!hasMembers(type)) {
    if (!('of' in type)) return []
    const isClosed = isRoot && type.kind === 'record' && job.caller.special
    return entriesOf(value).flatMap(([key, item]) =>
      isClosed ? [[key]] : below(type.of, item, key),
    )
  }
  const view = viewFor(type, value, job)
  const caller = asOwner(
    view,
    value,
    isRoot ? withDerived(job.caller, value, job.world) : job.caller,
    job.world,
  )
  const { index, reserved, hidden = [] } = view
  const others = index ? Object.keys(value as Data).filter((key) => !reserved.has(key)) : []
  return [
    ...hidden.filter((name) => get(value, name) !== undefined).map((name) => [name]),
    ...view.members.flatMap(({ name, wire, verdicts, unwritable, opaque, type: of }) => {
      if (unwritable || get(value, name) === undefined) return []
      if (wire === undefined || name === '__proto__' || !allows(verdicts, caller, 'update'))
        return [[name]]
      return opaque ? [] : below(of, get(value, name), name)
    }),
    ...others.flatMap((key) =>
      allows(index!.verdicts, caller, 'update')
        ? below(index!.type, get(value, key), key)
        : [[key]],
    ),
  ]
}

export function patchRoot(current: unknown, body: unknown, accepting: Accepting): unknown {
  const job = { ...accepting, denied: [] }
  const accepted = acceptRoot(
    body,
    { ...accepting, options: { current }, patching: true },
    job.denied,
  )
  const result = merge(job.world.schema.root, accepted, current, [], job)
  if (accepting.options?.denied === 'throw' && job.denied.length > 0)
    throw new Refusal({ code: 'FIELD_DENIED', fields: [...new Set(job.denied.slice(0, 100))] })
  return result
}

function merge(
  declared: Type,
  accepted: unknown,
  current: unknown,
  path: Path,
  job: Patching,
): unknown {
  const type = withoutNull(declared)
  if (current == null) return accepted
  if (accepted !== null && (type.kind === 'map' || type.kind === 'record')) {
    job.world.reach(`${type.kind} merged`)
    const entries = new Map(entriesOf(current))
    for (const [key, item] of entriesOf(accepted))
      entries.set(key, merge(type.of, item, entries.get(key), [...path, key], job))
    return type.kind === 'map' ? entries : Object.fromEntries(entries)
  }
  if (hasMembers(type) && isKeyed(accepted)) {
    if (type.kind === 'discriminated')
      return mergeBranch(type, accepted, current as Data, path, job)
    return mergeObject(viewFor(type, current, job), accepted, current as Data, path, job)
  }
  if (lockedIn(type, current, job, path.length === 0).length === 0) return accepted
  job.world.reach(accepted === null ? 'nulling denied' : 'replacing denied')
  job.denied.push(path.join('.'))
  return current
}

function mergeObject(view: View, accepted: Data, current: Data, path: Path, job: Patching): Data {
  job.world.reach('object merged')
  const result = Object.setPrototypeOf(
    { ...current },
    Object.getPrototypeOf(current) ?? Object.prototype,
  )
  const stored = view.members.filter(({ unwritable }) => !unwritable).map(({ name }) => name)
  for (const name of [...stored, ...(view.hidden ?? [])])
    if (get(current, name) !== undefined) put(result, name, get(current, name))
  for (const [key, item] of Object.entries(accepted)) {
    const member = view.members.find(({ name }) => name === key)
    const { type } = member ?? view.index!
    put(result, key, merge(type, item, get(current, key), [...path, member?.wire ?? key], job))
  }
  return result
}

/** The fields that every branch which has them gives one rule. */
export function isShared(
  type: Type & { kind: 'discriminated' },
  name: string,
  { world }: Job,
): boolean {
  const { options, roles } = world.schema
  const rights = type.members
    .flatMap((branch) => viewOf(branch, options).members.filter((member) => member.name === name))
    .map(({ verdicts }) => [
      verdicts.length === 0,
      verdicts.some((rule) => rule !== 'closed' && rule.tag === 'access' && rule.value[1] === 'p'),
      (['read', 'create', 'update'] as const).map((action) =>
        [undefined, 'owner', ...roles].map((role) => [
          allows(verdicts, { roles: [role] }, action),
          allows(
            verdicts.map((rule) =>
              rule === 'closed' ? rule : { ...rule, value: rule.value.replace(/,\*\*:\w*/, '') },
            ),
            { roles: [role] },
            action,
          ),
        ]),
      ),
    ])
  return name !== type.by && new Set(rights.map(String)).size === 1
}

function mergeBranch(
  type: Type & { kind: 'discriminated' },
  accepted: Data,
  current: Data,
  path: Path,
  job: Patching,
): Data {
  const before = viewFor(type, current, job)
  const after = Object.hasOwn(accepted, type.by) ? viewFor(type, accepted, job) : before
  if (after === before) return mergeObject(before, accepted, current, path, job)
  const kept = before.members
    .map(({ name }) => name)
    .filter(
      (name) => isShared(type, name, job) && after.members.some((member) => member.name === name),
    )
  if (lockedIn(type, current, job).some(([name]) => !kept.includes(name as string))) {
    job.world.reach('change of branch denied')
    job.denied.push([...path, before.members.find(({ name }) => name === type.by)!.wire].join('.'))
    return mergeObject(before, {}, current, path, job)
  }
  job.world.reach('branch replaced')
  const isDeclared = (key: string) =>
    type.members.some((branch) => viewOf(branch, job.world.schema.options).reserved.has(key))
  const rest = {}
  for (const key of [...kept, ...Object.keys(current).filter((one) => !isDeclared(one))])
    if (get(current, key) !== undefined) put(rest, key, get(current, key))
  return mergeObject(after, accepted, rest, path, job)
}
