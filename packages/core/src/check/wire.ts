import { type Problem, problem } from '../diagnostics/problem.ts'
import { camelToSnake } from '../names.ts'
import type { Field } from '../model/model.ts'
import type { Settings } from '../settings.ts'

export interface Wire {
  /** `undefined` for `@json -`. */
  wire: string | undefined
  omitEmpty: boolean
  omitZero?: boolean
  quoted?: boolean
}

/** How a field goes on the wire. `name` is what it is called when no tag says otherwise. */
export function wireOf(field: Field, naming: Settings['naming'], name = field.name): Wire {
  const json = field.tags.get('json')?.[0]?.json
  if (json?.skip) return { wire: undefined, omitEmpty: false }
  return {
    wire: json?.name || (naming === 'snake_case' ? camelToSnake(name) : name),
    omitEmpty: json?.omitEmpty ?? false,
    omitZero: json?.omitZero,
    quoted: json?.quoted,
  }
}

export function wireClashes(
  fields: readonly (Wire & { name: string; place: Problem['place'] })[],
): Problem[] {
  const quote = JSON.stringify
  const byWire = new Map<string | undefined, string>()
  const byName = new Map<string, string | undefined>()
  const clashes: Problem[] = []
  for (const { name, wire, place } of fields) {
    const rival = byWire.get(wire)
    const otherWire = byName.get(name)
    byWire.set(wire, name)
    byName.set(name, wire)
    if (wire === undefined) continue
    const reason =
      rival !== undefined
        ? `${quote(rival)} and ${quote(name)} both have the wire name ${quote(wire)}.`
        : otherWire !== undefined &&
          `${quote(name)} is ${quote(otherWire)} in one member of a union and ${quote(wire)} in another, and nothing tells them apart.`
    if (reason) clashes.push(problem('wire-name-clash', place, reason))
  }
  return clashes
}
