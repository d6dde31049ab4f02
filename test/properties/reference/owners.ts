import { get } from './data.ts'
import { allows, type Caller } from './grants.ts'
import type { View } from './members.ts'
import { type Derivation, OWNER, type World } from './schema.ts'

export function matches({ path, list }: Derivation, value: unknown, { id, ids }: Caller): boolean {
  const held = path.reduce(get, value)
  const mine = list === 'value' ? (Array.isArray(held) ? held : []) : [held]
  const theirs = list === 'who' ? (ids ?? []) : [id]
  return mine.some((one) => one != null && one !== '' && theirs.includes(one))
}

export function isOwner({ derives = [] }: View, value: unknown, caller: Caller): boolean {
  return (
    derives.length > 0 &&
    derives.every((lines) => lines.some((line) => matches(line, value, caller)))
  )
}

/** The caller as it stands to one value's own fields. */
export function asOwner(view: View, value: unknown, caller: Caller, world: World): Caller {
  if (!isOwner(view, value, caller)) return caller
  world.reach('owner by @derive')
  return { ...caller, roles: [...caller.roles, OWNER] }
}

/** Whether the role is given anything here. */
export function ownerCounts({ members, index, derives = [] }: View): boolean {
  const gives = (verdicts: View['members'][0]['verdicts'], action: 'read' | 'create' | 'update') =>
    allows(verdicts, { roles: [OWNER] }, action) &&
    verdicts.some((rule) => {
      const own =
        rule !== 'closed' && rule.value.split(',').find((grant) => grant.startsWith(`${OWNER}:`))
      return own && allows([{ ...rule, value: own }], { roles: [OWNER] }, action)
    })
  return (
    derives.length > 0 &&
    [...members, ...(index ? [index] : [])].some(({ verdicts }) =>
      (['read', 'create', 'update'] as const).some((action) => gives(verdicts, action)),
    )
  )
}
