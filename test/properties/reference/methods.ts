import { type Accepting, acceptRoot } from './accept.ts'
import { get, isEmpty, put, Refusal } from './data.ts'
import { filterRoot, withoutNull } from './filter.ts'
import { allows, callerOf, isProvided, withDerived } from './grants.ts'
import { branchOf, hasMembers, viewOf } from './members.ts'
import { asOwner, ownerCounts } from './owners.ts'
import { patchRoot } from './patch.ts'
import type { Action, Type, World } from './schema.ts'

export type Methods = ReturnType<typeof referenceFor>

function known(action: Action): Action {
  if (!['read', 'create', 'update', 'write'].includes(action)) throw new Refusal({})
  return action
}

/** JSON text, in which a Map is an object and a Set an array, and a bigint its digits. */
export function jsonOf(value: unknown): string {
  const text = JSON.stringify(value, (_key, item) => {
    if (typeof item === 'bigint') return `digits:${item}`
    return item instanceof Map ? Object.fromEntries(item) : item instanceof Set ? [...item] : item
  })
  return text.replace(/"digits:(-?\d+)"/g, '$1')
}

/** What a path goes on into: the items of a list stand for the list. */
export function itemOf(type: Type): Type {
  const plain = withoutNull(type)
  return plain.kind === 'array' ? itemOf(plain.of) : plain
}

/** The object that `permissions<T>()` must behave like, worked out by interpreting the schema. */
export function referenceFor(world: World) {
  const { root, options } = world.schema
  const membersOf = (type: Type) => (hasMembers(type) ? viewOf(type, options).members : [])
  const filtering =
    (method: 'extract' | 'clean') =>
    (value: unknown, who: unknown, action: Action = 'read') =>
      filterRoot(value, {
        method,
        world,
        caller: callerOf(who, world),
        action: known(action),
        writing: [],
      })
  /** The caller as it stands to one field of a value, if there is one. */
  function callerFor(who: unknown, type: Type, value: unknown, name: string, asksOption: boolean) {
    const caller = callerOf(who, world)
    if (value == null) return caller
    world.reach('question about a value')
    const isT =
      type.kind === 'named' && root.kind === 'named' && type.declaration === root.declaration
    const own = type.kind === 'discriminated' ? branchOf(type, get(value, type.by))! : type
    const view = viewOf(own, options)
    const asked = isT && asksOption ? withDerived(caller, value, world) : caller
    // A branch's owner gets only what that branch gives one.
    const isOwnField =
      own === type || (ownerCounts(view) && view.members.some((member) => member.name === name))
    return isOwnField ? asOwner(view, value, asked, world) : asked
  }

  return {
    extract: filtering('extract'),
    clean: filtering('clean'),
    stringify: (value: unknown, who: unknown) => jsonOf(filtering('extract')(value, who)),
    accept: (body: unknown, who: unknown, action: Action, given?: Accepting['options']) =>
      acceptRoot(body, {
        world,
        caller: callerOf(who, world),
        action: known(action),
        options: given,
      }),
    patch: (current: unknown, body: unknown, who: unknown, given?: Accepting['options']) =>
      patchRoot(current, body, {
        world,
        caller: callerOf(who, world),
        action: 'update',
        options: given,
      }),
    copyProvided(from: unknown, to: object) {
      for (const { name, verdicts, unwritable } of membersOf(root)) {
        if (unwritable || !isProvided(verdicts) || isEmpty(get(from, name))) continue
        world.reach('provided field copied')
        put(to, name, get(from, name))
      }
      return to
    },
    can(who: unknown, action: Action, path: string, value?: unknown) {
      known(action)
      let type = root
      return path.split('.').every((step, depth) => {
        const member = membersOf(itemOf(type)).find(({ name }) => name === step)
        if (!member || (member.unwritable && action !== 'read')) return false
        if (depth > 0) world.reach('dotted path')
        const caller = callerFor(
          who,
          withoutNull(type),
          value,
          step,
          depth === 0 || action === 'read',
        )
        value = withoutNull(member.type).kind === 'array' ? undefined : get(value, step)
        type = member.type
        return allows(member.verdicts, caller, action)
      })
    },
    fields(who: unknown, action: Action = 'read', value?: unknown) {
      known(action)
      return membersOf(root)
        .filter(({ unwritable }) => action === 'read' || !unwritable)
        .filter(({ name, verdicts }) =>
          allows(verdicts, callerFor(who, root, value, name, true), action),
        )
        .map(({ name }) => name)
    },
  }
}
