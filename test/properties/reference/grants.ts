import type { Verdict } from './members.ts'
import { type Action, OWNER, type Rule, type World } from './schema.ts'

export interface Caller {
  special?: 'ReadWriteAll' | 'ReadAll' | 'NoAccess'
  roles: unknown[]
  /** The values for which the derived role holds. */
  owns?: Set<unknown>
  id?: unknown
  ids?: unknown[]
}

export function callerOf(who: unknown, { callers, schema }: World): Caller {
  for (const special of ['ReadWriteAll', 'ReadAll', 'NoAccess'] as const) {
    if (who === callers[special]) return { special, roles: [] }
  }
  const object = (typeof who === 'object' && !Array.isArray(who) ? who : null) as Caller | null
  const claimed = object ? object.roles : [who].flat()
  return {
    roles: claimed.filter((role) => role !== schema.derived && role !== OWNER),
    owns: object?.owns,
    id: object?.id,
    ids: object?.ids,
  }
}

export function withDerived(caller: Caller, value: unknown, world: World): Caller {
  if (!world.schema.derived || !caller.owns?.has(value)) return caller
  world.reach('derived role granted')
  return { ...caller, roles: [...caller.roles, world.schema.derived] }
}

function lettersOf({ tag, value, roles }: Rule, role: unknown): string {
  const position = roles.indexOf(role as string)
  if (tag === 'access') return position < 0 ? '' : value.slice(position * 2, position * 2 + 2)
  const given = (name: string) => `,${value}`.split(`,${name}:`)[1]?.split(',')[0]
  const anyone = given('**') ?? ''
  if (typeof role !== 'string' || role === '*') return anyone
  return anyone + (given(role) ?? (position < 0 ? undefined : given('*')) ?? '')
}

const LETTERS = { read: [/r/], create: [/[cw]/], update: [/[uw]/], write: [/[cw]/, /[uw]/] }

export function allows(verdicts: Verdict[], { special, roles }: Caller, action: Action): boolean {
  if (special) return special === 'ReadWriteAll' || (special === 'ReadAll' && action === 'read')
  // A caller has the union of what each of its roles would get alone.
  const passes = (role: unknown, letter: RegExp) =>
    verdicts.every((verdict) => verdict !== 'closed' && letter.test(lettersOf(verdict, role)))
  return LETTERS[action].every((letter) =>
    [undefined, ...roles].some((role) => passes(role, letter)),
  )
}

export function isProvided(verdicts: Verdict[]): boolean {
  return verdicts.some(
    (rule) => rule !== 'closed' && rule.tag === 'access' && rule.value[1] === 'p',
  )
}
