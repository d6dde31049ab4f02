import {
  allows,
  entriesOf,
  type FieldRule,
  isForAnyone,
  type ObjectPlan,
} from '../../check/plan.ts'

/** Past this, code for each view would be too long. */
const MOST_VIEWS = 8

export interface Views {
  /** The rules that every reader passes who passes any. */
  common: FieldRule[]
  /** The further rules that each kind of reader passes, if there are few kinds. */
  beyond: FieldRule[][] | undefined
}

/** What the roles and their combinations can read of a type. Callers with equal rights share a view. */
export function viewsOf(object: ObjectPlan, open: FieldRule): Views {
  const sent = entriesOf(object).filter(({ wire }) => wire !== undefined)
  const rules = [...new Set(sent.map(({ rule }) => rule))]
  if (rules.length === 0) return { common: [open], beyond: [[]] }
  const roles = new Set(rules.flatMap(({ read }) => read))
  const singles = [
    rules,
    rules.filter((rule) => isForAnyone(rule, 'read')),
    ...[...roles].map((role) => rules.filter((rule) => allows(rule, role, 'read'))),
  ].filter((view) => view.length > 0)
  const common = rules.filter((rule) => singles.every((view) => view.includes(rule)))

  const views = new Map<string, FieldRule[]>()
  const add = (...joined: FieldRule[][]): void => {
    const has = rules.map((rule) => joined.some((view) => view.includes(rule)))
    views.set(
      has.map(Number).join(''),
      rules.filter((rule, at) => has[at] && !common.includes(rule)),
    )
  }
  for (const view of singles) add(view)
  for (const view of views.values()) {
    if (views.size > MOST_VIEWS) return { common, beyond: undefined }
    for (const single of singles) add(view, common, single)
  }
  // In an order that the order of roles has no part in.
  return { common, beyond: [...views.keys()].sort().map((key) => views.get(key)!) }
}
