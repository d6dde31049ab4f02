import { get, isKeyed, isPrimitive, type Path, put, Refusal, wrongShape } from './data.ts'
import { allows, type Caller, isProvided, withDerived } from './grants.ts'
import { branchOf, type Verdict, type View, viewOf } from './members.ts'
import type { Action, Data, Type, World } from './schema.ts'

export interface Accepting {
  world: World
  caller: Caller
  action: Action
  options?: { denied?: 'drop' | 'throw'; current?: unknown }
}

type Job = Accepting & { denied: string[] }

export function acceptRoot(body: unknown, accepting: Accepting): unknown {
  if (accepting.action === 'read') throw new Refusal({})
  const job = { ...accepting, denied: [] }
  const result = accept(job.world.schema.root, body, job.options?.current, [], job)
  if (job.options?.denied === 'throw' && job.denied.length > 0) {
    throw new Refusal({ code: 'FIELD_DENIED', fields: job.denied.slice(0, 100) })
  }
  return result
}

function entriesOf(body: Data, { world }: Job): [string, unknown][] {
  if (Object.hasOwn(body, '__proto__')) world.reach('__proto__ in a body')
  return Object.entries(body).filter(([key]) => key !== '__proto__')
}

function accept(type: Type, body: unknown, current: unknown, path: Path, job: Job): unknown {
  if (body === null) return body
  job.world.reach(`accept ${type.kind}`)
  const inner = (of: Type, item: unknown, key: string | number, stored?: unknown) => {
    return accept(of, item, stored, [...path, key], job)
  }
  switch (type.kind) {
    case 'primitive':
    case 'literal':
    case 'value':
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
      if (!Array.isArray(body)) wrongShape(path)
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
      const view =
        type.kind === 'discriminated'
          ? branchView(type, body, current, path, job)
          : viewOf(type, job.world.schema.options)
      return acceptObject(view, body, current, path, job)
    }
  }
}

/** The branch that the body names, under the rules of the branch that it may be replacing. */
function branchView(
  type: Type & { kind: 'discriminated' },
  body: Data,
  current: unknown,
  path: Path,
  { world, action, caller }: Job,
): View {
  const { options } = world.schema
  const all = viewOf(type, options)
  const wire = all.members.find(({ name }) => name === type.by)!.wire!
  const branch = branchOf(type, get(body, wire)) ?? wrongShape([...path, wire])
  const view = viewOf(branch, options)
  if (action === 'create') return view
  const stored = branchOf(type, get(current, type.by))
  world.reach(!stored ? 'branch unknown' : stored === branch ? 'branch kept' : 'branch changed')
  const others = (stored ? viewOf(stored, options) : all).members
  const members = view.members.map((member) => {
    const more: Verdict[] = others.find(({ name }) => name === member.name)?.verdicts ?? ['closed']
    // With a stored branch there are two questions, and a caller may answer each with another role.
    if (stored && allows(more, caller, action)) return member
    return { ...member, verdicts: [...member.verdicts, ...more] }
  })
  return { ...view, members }
}

function unquoted(type: Type, given: unknown, path: Path, world: World): unknown {
  const { name } = type as Type & { kind: 'primitive' }
  if (name === 'bigint' && Number.isSafeInteger(given)) return BigInt(given as number)
  if (typeof given !== 'string') return given
  world.reach('quoted value read back')
  if (!/^(?:true|false|-?\d.*)$/.test(given)) wrongShape(path)
  return name === 'bigint' ? BigInt(given) : JSON.parse(given)
}

function acceptObject(view: View, body: Data, current: unknown, path: Path, job: Job): Data {
  const { world, action } = job
  const caller = path.length === 0 ? withDerived(job.caller, current, world) : job.caller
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
  return result
}
