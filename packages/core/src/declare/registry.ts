import { quote } from '../emit/code.ts'
import { Aliases, propertyKey } from './aliases.ts'
import type { Fact } from './collect.ts'
import { Table } from './table.ts'
import type { TypeText } from './type-text.ts'

type Named = Fact & { type: string }

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (groups.has(key)) groups.get(key)!.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** The members of the `Registry` interface. */
export function registryRows(all: Fact[], aliases: Aliases, text: TypeText): string[] {
  const called = new Set(
    all.flatMap((fact) => (fact.kind === 'permissions' && fact.called ? [fact.type] : [])),
  )
  const facts = withTwins(
    all.filter((fact) => fact.kind !== 'permissions' || fact.called || !called.has(fact.type)),
  )
  const frequency = new Map<string, number>()
  for (const { keys } of facts)
    for (const key of keys) frequency.set(key, (frequency.get(key) ?? 0) + 1)

  // A type with no declared roles may be asked about any role that the project knows.
  const known = [
    ...new Set(all.flatMap((fact) => (fact.kind === 'permissions' ? fact.plan.roles : []))),
  ].sort()
  let knownRoles: string | undefined
  const projectRoles = (): string => {
    if (!knownRoles)
      aliases.lines.push(`type ${(knownRoles = aliases.reserve('KnownRole'))} = ${union(known)}`)
    return knownRoles
  }

  const rows = [...groupBy(facts, ({ type, kind }) => `${kind} ${type}`).values()].map((group) => {
    const { type, kind, keys } = group[0]!
    const key = keys.reduce<string | undefined>(
      (best, one) =>
        best === undefined || frequency.get(one)! < frequency.get(best)! ? one : best,
      undefined,
    )
    return {
      key: key ?? '',
      row: `{ type: ${type}; ${kind}: ${valueOf(group, aliases, text, projectRoles)} }`,
    }
  })
  return [...groupBy(rows, ({ key }) => key)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(
      ([key, group]) =>
        `${propertyKey(key)}:${group.length > 1 ? group.map(({ row }) => `\n  | ${row}`).join('') : ` ${group[0]!.row}`}`,
    )
}

/** The compiler would take a type that we can't name for any named one that looks the same, so those must be true of both. */
function withTwins(facts: Fact[]): Named[] {
  const named = facts.filter((fact): fact is Named => fact.type !== undefined)
  const byOutline = groupBy(named, ({ kind, outline }) => `${kind} ${outline}`)
  const twins = facts
    .filter(({ type }) => type === undefined)
    .flatMap((fact) =>
      (byOutline.get(`${fact.kind} ${fact.outline}`) ?? []).map(({ type }) => ({
        ...fact,
        type,
        inferred: false,
      })),
    )
  return [...named, ...twins]
}

function union(names: readonly string[]): string {
  return names.map(quote).join(' | ') || 'never'
}

/** What holds for all the calls of one macro with one type. */
function valueOf(
  group: Named[],
  aliases: Aliases,
  text: TypeText,
  projectRoles: () => string,
): string {
  const tables = new Set<string>()
  const values: Map<string, unknown>[] = []
  const written = new Set<string>()
  for (const fact of group) {
    if ('value' in fact) values.push(fact.value)
    else if ('members' in fact) tables.add(`{ ${fact.members(fact.type).join('; ')} }`)
    else {
      const roles = fact.plan.declaresRoles ? union(fact.plan.roles) : projectRoles()
      // Several calls with one type nearly always have the same views, which are then written once.
      const trial = group.some(
        (other) => 'plan' in other && other.plan.objects !== fact.plan.objects,
      )
        ? new Aliases()
        : undefined
      const sample = trial ? new Table(fact.plan, trial, text).text(roles) + trial.lines.join() : ''
      const inferred = fact.inferred ? fact.type : undefined
      if (!written.has(sample))
        tables.add(new Table(fact.plan, aliases, text, inferred).text(roles))
      written.add(sample)
    }
  }
  return values.length > 0 ? commonType(values) : [...tables].join(' | ')
}

/** A type that all these constants fit. A key that only some have is optional. */
function commonType(values: unknown[]): string {
  if (values.every((value) => typeof value === 'string')) return union([...new Set(values)])
  const maps = values as Map<string, unknown>[]
  const members = [...new Set(maps.flatMap((map) => [...map.keys()]))].map((key) => {
    const present = maps.filter((map) => map.has(key)).map((map) => map.get(key))
    return `readonly ${propertyKey(key)}${present.length < maps.length ? '?' : ''}: ${commonType(present)}`
  })
  return `{ ${members.join('; ')} }`
}
