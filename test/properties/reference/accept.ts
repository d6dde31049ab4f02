import { get, isKeyed, isPrimitive, type Path, put, Refusal, wrongShape } from './data.ts'
import { allows, type Caller, isProvided, withDerived } from './grants.ts'
import { branchOf, hasMembers, type Verdict, type View, viewOf } from './members.ts'
import { asOwner, isOwner, matches, ownerCounts } from './owners.ts'
import { isShared } from './patch.ts'
import type { Action, Data, Type, World } from './schema.ts'

export interface Accepting {
  world: World
  caller: Caller
  action: Action
  patching?: boolean
  options?: { denied?: 'drop' | 'throw'; current?: unknown }
}

type Job = Accepting & { denied: string[] }

export function acceptRoot(body: unknown, accepting: Accepting, denied: string[] = []): unknown {
  if (accepting.action === 'read') throw new Refusal({})
  const job = { ...accepting, denied }
  const result = accept(job.world.schema.root, body, job.options?.current, [], job)
  if (job.options?.denied === 'throw' && job.denied.length > 0) {
    throw new Refusal({ code: 'FIELD_DENIED', fields: [...new Set(denied.slice(0, 100))] })
  }
  return result
}

function entriesOf(body: Data, { world }: Job): [string, unknown][] {
  if (Object.hasOwn(body, '__proto__')) world.reach('__proto__ in a body')
  return Object.entries(body).filter(([key]) => key !== '__proto__')
}

function accept(type: Type, body: unknown, current: unknown, path: Path, job: Job): unknown {
  const { strict } = job.world.schema.options
  if (body === null)
    return !strict || type.kind === 'nullable' || type.kind === 'free' ? body : wrongShape(path)
  job.world.reach(`accept ${type.kind}`)
  const inner = (of: Type, item: unknown, key: string | number, stored?: unknown) => {
    return accept(of, item, stored, [...path, key], job)
  }
  switch (type.kind) {
    case 'primitive':
    case 'literal':
    case 'value':
      if (strict) return exactly(type, body, path, job.world)
      return isPrimitive(body) ? body : wrongShape(path)
    case 'date':
      return typeof body === 'string' ? new Date(body) : wrongShape(path)
    case 'free':
      if (isPrimitive(body)) return body
      if (Array.isArray(body)) return body.map((item, at) => inner(type, item, at))
      return Object.fromEntries(
        entriesOf(body as Data, job).map(([key, item]) => [key, inner(type, item, key)]),
      )
    case 'nullable':
      return accept(type.of, body, current, path, job)
    case 'array':
    case 'set': {
      if (!Array.isArray(body)) wrongShape(path)
      const items = body.map((item, at) => inner(type.of, item, at))
      return type.kind === 'set' ? new Set(items) : items
    }
    case 'tuple':
      if (!Array.isArray(body) || (strict && body.length < type.items.length)) wrongShape(path)
      return body.map((item, at) => inner(type.items[at] ?? wrongShape([...path, at]), item, at))
    case 'map':
    case 'record': {
      if (!isKeyed(body)) wrongShape(path)
      if (type.kind === 'record') {
        const index = { type: type.of, verdicts: [] }
        return acceptObject({ members: [], reserved: new Set(), index }, body, current, path, job)
      }
      const entries = entriesOf(body, job).map(([key, item]) => {
        const stored = current instanceof Map ? current.get(key) : get(current, key)
        return [key, inner(type.of, item, key, stored)] as const
      })
      return new Map(entries)
    }
    default: {
      if (!isKeyed(body)) wrongShape(path)
      if (type.kind === 'discriminated') return acceptBranch(type, body, current, path, job)
      return acceptObject(viewOf(type, job.world.schema.options), body, current, path, job)
    }
  }
}

function exactly(type: Type, body: unknown, path: Path, world: World): unknown {
  const name = type.kind === 'primitive' ? type.name : 'string'
  if (name === 'bigint' && Number.isSafeInteger(body)) return BigInt(body as number)
  if (type.kind === 'literal' ? body === type.value : typeof body === name) return body
  world.reach('wrong primitive refused')
  return wrongShape(path)
}

/** The branch that the body names, under the rules of the branch that it may be replacing. */
function acceptBranch(
  type: Type & { kind: 'discriminated' },
  body: Data,
  current: unknown,
  path: Path,
  job: Job,
): Data {
  const { world, action } = job
  const { options } = world.schema
  const all = viewOf(type, options)
  const wire = all.members.find(({ name }) => name === type.by)!.wire!
  const branch = branchOf(type, get(body, wire)) ?? wrongShape([...path, wire])
  const view = viewOf(branch, options)
  const stored = branchOf(type, get(current, type.by))
  const derives = type.members.some((member) => viewOf(member, options).derives?.length)
  if (action === 'create')
    return acceptObject(view, body, derives && stored !== branch ? undefined : current, path, job)
  world.reach(!stored ? 'branch unknown' : stored === branch ? 'branch kept' : 'branch changed')
  if (stored === branch) return acceptObject(view, body, current, path, job)
  const caller = asOwner(all, current, job.caller, world)
  const others = (stored ? viewOf(stored, options) : all).members
  const members = view.members.map((member) => {
    const more: Verdict[] = others.find(({ name }) => name === member.name)?.verdicts ?? ['closed']
    // With a stored branch there are two questions, and a caller may answer each with another role.
    if (stored && allows(more, caller, action)) return member
    return { ...member, verdicts: [...member.verdicts, ...more] }
  })
  const isLost = (name: string) =>
    !stored || !isShared(type, name, job) || get(current, name) === undefined
  const isRefused = (result: Data): boolean => {
    if (!stored) return false
    if (job.patching && !Object.hasOwn(result, type.by)) return true
    const gains =
      type.members.some((member) => ownerCounts(viewOf(member, options))) &&
      [result, current].some((value) => isOwner(view, value, caller)) &&
      !isOwner(viewOf(stored, options), current, caller)
    if (gains) job.denied.push([...path, wire].join('.'))
    return gains
  }
  return acceptObject({ ...view, members }, body, current, path, job, { all, isLost, isRefused })
}

/** For a body that may be changing the branch. */
interface Change {
  all: View
  isLost(name: string): boolean
  isRefused(result: Data): boolean
}

/** Takes out what would make the caller the owner of a stored value, unless a rule speaks of it. */
function refuseTakeover(view: View, result: Data, current: unknown, path: Path, job: Job): void {
  if (current == null || !ownerCounts(view) || isOwner(view, current, job.caller)) return
  for (const line of view.derives!.flat()) {
    let holder = view
    const members = line.path.flatMap((step) => {
      const member = holder.members.find(({ name }) => name === step)
      if (member && hasMembers(member.type)) holder = viewOf(member.type, job.world.schema.options)
      return member ?? []
    })
    const isTagged = members.some(({ verdicts }) =>
      verdicts.some((verdict) => verdict !== 'closed'),
    )
    if (isTagged || !matches(line, result, job.caller)) continue
    job.world.reach('takeover refused')
    delete (line.path.slice(0, -1).reduce(get, result as unknown) as Data)[line.path.at(-1)!]
    job.denied.push([...path, ...members.map(({ wire }) => wire)].join('.'))
  }
}

function unquoted(type: Type, given: unknown, path: Path, world: World): unknown {
  const { name } = type as Type & { kind: 'primitive' }
  if (name === 'bigint' && Number.isSafeInteger(given)) return BigInt(given as number)
  if (typeof given !== 'string') return given
  world.reach('quoted value read back')
  if (!/^(?:true|false|-?\d.*)$/.test(given)) wrongShape(path)
  return name === 'bigint' ? BigInt(given) : JSON.parse(given)
}

function acceptObject(
  view: View,
  body: Data,
  current: unknown,
  path: Path,
  job: Job,
  change?: Change,
): Data {
  const { world, action } = job
  const byOption = path.length === 0 ? withDerived(job.caller, current, world) : job.caller
  const caller = asOwner(change?.all ?? view, current, byOption, world)
  const result = {}

  function permitted(verdicts: Verdict[], key: string, unwritable = false): boolean {
    if (unwritable) world.reach('getter in a body')
    else if (allows(verdicts, caller, action)) return true
    if (isProvided(verdicts)) world.reach('provided field dropped')
    else job.denied.push([...path, key].join('.'))
    return false
  }

  for (const { name, wire, type, verdicts, opaque, quoted, unwritable } of view.members) {
    if (name === '__proto__') continue
    if (wire === undefined || !Object.hasOwn(body, wire) || !permitted(verdicts, wire, unwritable))
      continue
    const given = quoted ? unquoted(type, body[wire], [...path, wire], world) : body[wire]
    put(
      result,
      name,
      opaque ? given : accept(type, given, get(current, name), [...path, wire], job),
    )
  }
  for (const [key, given] of view.index ? entriesOf(body, job) : []) {
    if (view.reserved.has(key) || !permitted(view.index!.verdicts, key)) continue
    put(result, key, accept(view.index!.type, given, get(current, key), [...path, key], job))
  }
  if (change?.isRefused(result)) return {}
  for (const { name, wire, type, optional, verdicts, unwritable } of view.members) {
    const isNew =
      action === 'create' || (job.patching && (change ? change.isLost(name) : current == null))
    if (!world.schema.options.strict || !isNew || Object.hasOwn(result, name)) continue
    if (
      optional ||
      unwritable ||
      type.kind === 'free' ||
      name === '__proto__' ||
      wire === undefined
    )
      continue
    if (isProvided(verdicts) || !allows(verdicts, caller, action)) continue
    world.reach('required field missing')
    wrongShape([...path, wire])
  }
  refuseTakeover(change?.all ?? view, result, current, path, job)
  return result
}
