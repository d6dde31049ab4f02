import { isOffWire, isUntraced } from '../../model/exposure.ts'
import { type Field, hasRules, type Rule, type Struct, type Trace } from '../../model/model.ts'
import type { Source } from '../flow/sources.ts'

/** A field, and the struct that it was found in. */
export interface Match {
  field: Field
  struct: Struct
  /** How the flow analysis came to it. A match from a declaration that the compiler kept has none. */
  source?: Source
  /** Where code read it. */
  readAt?: Trace['place']
}

/** What a field asks of a caller, with its type's default if it has no rule. */
export function rulesOf({ field, struct }: Match): Rule[] {
  const open = field.rules.length === 0 && hasRules(struct)
  return open ? [{ kind: 'untagged', ...struct.uses }] : field.rules
}

/** Whether a tag keeps a field from some caller. */
export function isProtected(match: Match): boolean {
  return (
    isOffWire(match.field) ||
    isUntraced(match.field) ||
    rulesOf(match).some((rule) => rule.kind !== 'untagged' || rule.access)
  )
}

export function fieldsNamed(name: string, structs: readonly Struct[]): Match[] {
  return structs.flatMap((struct) =>
    struct.fields.filter((field) => field.name === name).map((field) => ({ field, struct })),
  )
}

/** Adds the rules of the matches to a field, and notes on `struct` that it has such rules. */
export function taking(field: Field, matches: Match[], struct: Struct): Field {
  const tagged = matches.filter((match) => hasRules(match.struct) || match.field.rules.length > 0)
  const untraced =
    field.untraced ?? matches.find((match) => isUntraced(match.field))?.field.untraced
  // Another field's rule must not pass for the tag of its own that would mend this.
  if (untraced) return { ...field, untraced, rules: [] }
  for (const {
    field: { rules },
    struct: { uses, roles, problems },
  } of tagged) {
    struct.uses = {
      pex: struct.uses.pex || uses.pex || rules.some(({ kind }) => kind === 'pex'),
      access: struct.uses.access || uses.access || rules.some(({ kind }) => kind === 'access'),
    }
    struct.roles ??= roles
    struct.problems = [...new Set([...struct.problems, ...problems])]
  }
  // A field that is never sent isn't sent under another name either.
  const silent = matches.find((match) => isOffWire(match.field))?.field.tags.get('json')
  const keepsName =
    field.tags.has('json') && !matches.some((one) => isOffWire(one.field) && one.source?.isRead)
  const tags = silent && !keepsName ? new Map([...field.tags, ['json', silent]]) : field.tags
  const traces = matches.flatMap((match): Trace | [] =>
    match.readAt && isProtected(match)
      ? { from: `${match.struct.name}.${match.field.name}`, place: match.readAt }
      : [],
  )
  return {
    ...field,
    tags,
    rules: [...new Set([...field.rules, ...tagged.flatMap(rulesOf)])],
    traces: traces.length > 0 ? [...(field.traces ?? []), ...traces] : field.traces,
  }
}
