import { itemOf, type Methods } from '../reference/methods.ts'
import { flatten, hasMembers, viewOf } from '../reference/members.ts'
import { OWNER, type World } from '../reference/schema.ts'
import type { Dice } from './dice.ts'
import { IDS, valueFor } from './values.ts'

export interface Call {
  method: keyof Methods
  args: unknown[]
}

const STRANGERS = [
  'nobody',
  OWNER,
  OWNER,
  '**',
  '',
  '*',
  'ReadWriteAll',
  'valueOf',
  '__proto__',
  'constructor',
]

function callerFor({ schema, callers, reach }: World, dice: Dice, objects: unknown[]): unknown {
  const roles = () => dice.many(1, 3, () => dice.pick(dice.chance(0.9) ? schema.roles : STRANGERS))
  const kinds = ['role', 'role', 'role', 'list', 'list', 'object', 'special', 'stranger'] as const
  const derives = schema.derived || schema.declarations.some((one) => one.derives)
  const kind = derives && dice.chance(0.5) ? 'object' : dice.pick(kinds)
  reach(`caller: ${kind}`)
  if (kind === 'role') return dice.pick(schema.roles)
  if (kind === 'list') return roles()
  if (kind === 'object')
    return {
      roles: dice.some(roles(), derives ? 0.3 : 0.8),
      id: dice.pick([...IDS, ...IDS, '', null]),
      ids: dice.some([...IDS, '']),
      owns: new Set(dice.some(objects)),
    }
  if (kind === 'stranger') return dice.pick([null, undefined, [], dice.pick(STRANGERS)])
  return callers[dice.pick(['ReadWriteAll', 'ReadWriteAll', 'ReadAll', 'NoAccess'])]
}

function pathFor({ schema }: World, dice: Dice): string {
  const steps: string[] = []
  for (let type = schema.root; hasMembers(type) && (steps.length === 0 || dice.chance(0.8));) {
    const { members, index, reserved } = viewOf(type, schema.options)
    if (members.length === 0 || dice.chance(0.1)) {
      const visible = members.map(({ name }) => name)
      const hidden = [...reserved].filter((name) => !visible.includes(name))
      const others = index ? hidden : [...hidden, 'missing', 'toString']
      if (others.length > 0) return [...steps, dice.pick(others)].join('.')
    }
    const member = dice.pick(members)
    steps.push(member.name)
    type = itemOf(member.type)
    // After a list, `7` would be a position as much as a field's name.
    if (hasMembers(type) && viewOf(type, schema.options).reserved.has('7')) break
  }
  return steps.join('.')
}

export function callFor(world: World, dice: Dice): Call {
  const isStruct = hasMembers(world.schema.root)
  const walks = [
    'extract',
    'extract',
    'stringify',
    'clean',
    'accept',
    'accept',
    'accept',
    'patch',
    'patch',
  ] as const
  const method = dice.pick(isStruct ? [...walks, ...walks, 'can', 'fields', 'copyProvided'] : walks)
  const writing = dice.pick(['create', 'update', 'update', 'write'])
  const usual = method === 'accept' || dice.chance(0.4) ? writing : 'read'
  const action = dice.chance(0.01) ? dice.pick(['read', 'delete', 'constructor', 'READ']) : usual
  const faulty = dice.chance(0.2)
  world.reach(`method: ${method}`)
  world.reach(`action: ${action}`)

  if (method === 'fields' || method === 'can') {
    const stored = dice.chance(0.6) ? valueFor(world, dice, { form: 'stored' }) : undefined
    const path = method === 'can' ? [pathFor(world, dice)] : []
    return {
      method,
      args: [callerFor(world, dice, stored?.objects ?? []), action, ...path, stored?.value],
    }
  }
  if (method === 'patch') {
    const [stored, body] = [
      valueFor(world, dice, { form: 'stored' }),
      valueFor(world, dice, { form: 'body', faulty }),
    ]
    const who = callerFor(world, dice, [...body.objects, ...stored.objects])
    return {
      method,
      args: [stored.value, body.value, who, ...(dice.chance(0.2) ? [{ denied: 'throw' }] : [])],
    }
  }
  if (method === 'copyProvided') {
    return { method, args: [valueFor(world, dice, { form: 'stored' }).value, { kept: 1 }] }
  }
  if (method === 'accept') {
    const body = valueFor(world, dice, { form: 'body', faulty })
    const stored = dice.chance(0.5) ? valueFor(world, dice, { form: 'stored' }) : undefined
    const denied = dice.pick([undefined, 'drop', faulty ? 'drop' : 'throw'])
    const who = callerFor(world, dice, [...body.objects, ...(stored?.objects ?? [])])
    const options = denied || stored ? [{ denied, current: stored?.value }] : []
    return { method, args: [body.value, who, action, ...options] }
  }

  // Where two sets of rules apply, clean leaves out what the class denies. The reference doesn't model that.
  // Nor does it model a base's index signature that matches the fields of a subclass there.
  const hasOpenBase = world.schema.declarations.some(
    ({ ownRules, base }) => ownRules && base && flatten(base).index,
  )
  const mayStandIn = method !== 'clean' && !hasOpenBase
  const { value, objects } = valueFor(world, dice, { form: 'value', faulty, mayStandIn })
  const wrapped = [[value, null], new Map([['k', value]]), null]
  const given = isStruct && method !== 'clean' && dice.chance(0.15) ? dice.pick(wrapped) : value
  const rest = method === 'stringify' || (action === 'read' && dice.chance(0.5)) ? [] : [action]
  return { method, args: [given, callerFor(world, dice, objects), ...rest] }
}
