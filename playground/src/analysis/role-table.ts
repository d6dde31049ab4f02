import {
  type Action,
  ACTIONS,
  allows,
  entriesOf,
  isForAnyone,
  mergedObject,
  type ObjectPlan,
  type PlannedField,
  type Shape,
} from '@fieldtags/core/check/plan'
import type { Call } from '@fieldtags/core/expand/calls'
import { planCall } from '@fieldtags/core/expand/permissions'
import { hasRules } from '@fieldtags/core/model/model'
import type { FieldRow, Mark, RoleColumn, RoleTable } from './report.ts'

/** Types that share nested types have exponentially many paths. */
const MAX_ROWS = 300

interface Holder {
  path: string
  grants: Action[][]
  ancestors: ObjectPlan[]
}

export function roleTableOf(call: Call, title: string): RoleTable {
  const plan = planCall(call, [])
  const byTypes = plan.objects.flatMap(({ derives }) => derives.map(({ role }) => role))
  const columns: RoleColumn[] = [
    ...plan.roles.map((role) => ({ role, derived: false })),
    ...[...new Set([...plan.derived, ...byTypes])].map((role) => ({ role, derived: true })),
    { role: null, derived: false },
  ]
  const root = { path: '', grants: columns.map(() => [...ACTIONS]), ancestors: [] }
  const rows: FieldRow[] = []
  let truncated = false
  for (const row of rowsBelow(plan.root, root, columns, plan.derived)) {
    truncated = rows.length === MAX_ROWS
    if (truncated) break
    rows.push(row)
  }
  return { title, columns, rows, truncated, inClass: !!call.owner }
}

function* rowsBelow(
  shape: Shape,
  holder: Holder,
  columns: RoleColumn[],
  byOption: string[],
): Generator<FieldRow> {
  for (const [step, object] of objectsIn(shape)) {
    if (holder.ancestors.includes(object)) continue
    const ancestors = [...holder.ancestors, object]
    const held = [...(object.isRoot ? byOption : []), ...object.derives.map(({ role }) => role)]
    for (const field of distinctEntries(object)) {
      const name = field === object.index ? '[key]' : field.name
      const path = [holder.path + step, name].filter(Boolean).join('.')
      const grants = columns.map(({ role, derived }, column) =>
        holder.grants[column]!.filter((action) =>
          role === null || (derived && !held.includes(role))
            ? isForAnyone(field.rule, action)
            : allows(field.rule, role, action),
        ),
      )
      yield {
        path,
        name: step && holder.path ? `${step}.${name}` : name,
        depth: holder.ancestors.length,
        wire: field.wire === field.name ? undefined : field.wire,
        marks: marksOf(field, object, ancestors),
        grants,
        from: field.place.start,
        to: field.place.end,
      }
      yield* rowsBelow(field.shape, { path, grants, ancestors }, columns, byOption)
    }
  }
}

/** The object types that a value is or holds, each with the steps through collections to it. */
function objectsIn(shape: Shape, seen = new Set<Shape>()): [string, ObjectPlan][] {
  if (seen.has(shape)) return []
  seen.add(shape)
  const object = mergedObject(shape)
  const through = (step: string, item: Shape | undefined): [string, ObjectPlan][] =>
    item ? objectsIn(item, new Set(seen)).map(([rest, found]) => [step + rest, found]) : []
  return [
    ...(object ? [['', object] satisfies [string, ObjectPlan]] : []),
    ...(shape.list?.elements ?? []).flatMap((element, at) => through(`[${at}]`, element.shape)),
    ...through('[]', shape.list?.rest),
    ...through('[]', shape.set),
    ...through('[key]', shape.map?.value),
  ]
}

/** A field that has several wire names in a union is still one row. */
function distinctEntries(object: ObjectPlan): PlannedField[] {
  return [...new Map(entriesOf(object).map((field) => [field.name, field])).values()]
}

function marksOf(field: PlannedField, object: ObjectPlan, ancestors: ObjectPlan[]): Mark[] {
  const marks: Mark[] = []
  if (!field.tagged) {
    const governed = ancestors.length > 1 && !object.structs.some(hasRules)
    marks.push(governed ? 'inherits' : field.rule.open ? 'open' : 'closed')
  }
  if (field.rule.provided) marks.push('provided')
  if (field.wire === undefined) marks.push('unsent')
  if (objectsIn(field.shape).some(([, inner]) => ancestors.includes(inner))) marks.push('recursive')
  return marks
}
