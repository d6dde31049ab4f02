import { problem } from '../diagnostics/problem.ts'
import type { Field, Struct } from '../model/model.ts'
import { rolesDerivedBy } from './own-rules.ts'
import { entriesOf, type ObjectPlan, type PlannedField } from './plan.ts'
import type { Origin, Planner } from './planner.ts'
import { allOf } from './rules.ts'
import { isExposed } from './visibility.ts'
import { wireClashes, wireOf } from './wire.ts'

interface Declared {
  field: Field
  struct: Struct
}

/** Plans the fields of one object type, or of a union's members taken as one. */
export function fillObject(plan: ObjectPlan, origin: Origin, planner: Planner): void {
  const { naming, problems } = planner
  const byName = new Map<string, Declared[]>()
  const indexes: Declared[] = []
  const reserved = new Set<string>()
  for (const struct of plan.structs) {
    for (const found of struct.problems) problems.push(found)
    for (const role of rolesDerivedBy(struct, planner.resolver.constants))
      planner.rules.derived.add(role)
    for (const gap of struct.gaps)
      problems.push(problem(gap.code, gap.place, struct.name, gap.reason))
    for (const field of struct.fields) {
      if (field.form === 'index') {
        if (field.visibility === 'public') indexes.push({ field, struct })
        continue
      }
      byName.set(field.name, [...(byName.get(field.name) ?? []), { field, struct }])
      reserved.add(field.name).add(wireOf(field, naming).wire ?? field.name)
    }
  }

  for (const [name, declared] of byName) {
    if (!declared.every(({ field }) => isExposed(field))) {
      plan.hidden.push(name)
      continue
    }
    // A member with an index signature speaks of every name that it doesn't declare.
    const covering = indexes.filter(
      ({ struct }) => !declared.some((entry) => entry.struct === struct),
    )
    const merged = planField([...declared, ...covering], plan, origin, planner)
    const wires = new Set(declared.map(({ field }) => wireOf(field, naming).wire))
    for (const wire of wires.has(undefined) && !origin.lenient ? [undefined] : wires)
      plan.fields.push({ ...merged, wire })
  }
  if (indexes.length > 0) {
    const numeric = indexes.every(({ field }) => field.numeric)
    plan.index = { ...planField(indexes, plan, origin, planner), numeric }
  }
  plan.reserved = [...reserved]
  plan.guarded = entriesOf(plan).some(({ rule }) => !rule.open)
  if (!origin.lenient) problems.push(...wireClashes(plan.fields))
}

function planField(
  declared: Declared[],
  plan: ObjectPlan,
  origin: Origin,
  planner: Planner,
): PlannedField {
  const fields = declared.map(({ field }) => field)
  const { name, place, form } = fields[0]!
  const checked = fields.filter(({ tags }) => !tags.has('opaque'))
  const owner =
    form === 'index'
      ? `The type of the entries of ${plan.name}`
      : `The type of ${JSON.stringify(name)}`
  const inner = { owner, place, merged: fields.length > 1, lenient: origin.lenient }
  return {
    name,
    place,
    ...wireOf(fields[0]!, planner.naming),
    optional:
      fields.length < plan.structs.length ||
      fields.some((field) => field.optional || field.form !== form),
    readonly: fields.some(({ readonly }) => readonly),
    unwritable: fields.some((field) => field.form === 'getter' && field.readonly),
    tagged: fields.some(({ rules }) => rules.some(({ kind }) => kind !== 'untagged')),
    rule: planner.rules.intern(
      allOf(declared.map(({ field, struct }) => planner.rules.ruleOf(field, struct))),
    ),
    shape:
      checked.length > 0
        ? planner.shapeOf(
            checked.map(({ type }) => type),
            inner,
          )
        : planner.unchecked(),
  }
}
