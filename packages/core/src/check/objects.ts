import { type Problem, problem } from '../diagnostics/problem.ts'
import { holdsNoData, isDeclaredData, isOffWire, isUntraced } from '../model/exposure.ts'
import type { Field, Struct, TagRule } from '../model/model.ts'
import { protectedWithin } from '../model/reach.ts'
import { placeOfTag } from '../model/tags.ts'
import { derivedRolesOf, pathProblems } from './derivations.ts'
import { faultsOf, tentatively } from './field-types.ts'
import { fieldAt, gapProblem, inUsersCode, type Origin, originOfField } from './origin.ts'
import { carriesRules, rolesDerivedBy } from './own-rules.ts'
import { entriesOf, type KeptIn, type ObjectPlan, type PlannedField } from './plan.ts'
import type { Planner } from './planner.ts'
import { allOf, CLOSED, isClosed } from './rules.ts'
import { wireClashes, wireOf } from './wire.ts'

interface Declared {
  field: Field
  struct: Struct
}

/** Plans the fields of one object type, or of a union's members taken as one. */
export function fillObject(plan: ObjectPlan, origin: Origin, planner: Planner): void {
  const { naming, problems } = planner
  const before = problems.length
  const byName = new Map<string, Declared[]>()
  const indexes: Declared[] = []
  const reserved = new Set<string>()
  for (const struct of plan.structs) {
    for (const found of struct.problems) problems.push(found)
    for (const role of rolesDerivedBy(struct, planner.source.constants))
      planner.rules.derived.add(role)
    planner.rules.noteDerived(struct)
    problems.push(...pathProblems(struct))
    for (const gap of struct.gaps) problems.push(gapProblem(gap, struct, origin))
    for (const field of struct.fields) {
      if (field.form === 'index') {
        if (field.visibility === 'public') indexes.push({ field, struct })
        continue
      }
      const same = byName.get(field.name)
      if (same) same.push({ field, struct })
      else byName.set(field.name, [{ field, struct }])
      reserved.add(field.name).add(wireOf(field, naming).wire ?? field.name)
    }
  }

  for (const [name, declared] of byName) {
    // A member with an index signature speaks of every name that it doesn't declare.
    const covering = indexes.filter(
      ({ struct }) => !declared.some((entry) => entry.struct === struct),
    )
    const merged = staysIn(declared, plan, origin, problems)
      ? undefined
      : planField(
          covering.length > 0 ? [...declared, ...covering] : declared,
          plan,
          origin,
          planner,
        )
    if (!merged) {
      plan.hidden.push(name)
      continue
    }
    if (declared.length === 1) {
      plan.fields.push(merged)
      continue
    }
    const wires = new Set(declared.map(({ field }) => wireOf(field, naming).wire))
    for (const wire of wires.has(undefined) && !origin.lenient ? [undefined] : wires)
      plan.fields.push({ ...merged, wire })
  }
  if (indexes.length > 0) plan.index = planIndex(indexes, plan, origin, planner)
  plan.derives = derivedRolesOf(plan.structs)
  plan.reserved = [...reserved]
  plan.guarded = entriesOf(plan).some(({ rule }) => !rule.open)
  if (!origin.lenient) problems.push(...wireClashes(plan.fields))
  for (let at = before; at < problems.length; at++)
    problems[at] = inUsersCode(problems[at]!, origin)
}

function planIndex(
  indexes: Declared[],
  plan: ObjectPlan,
  origin: Origin,
  planner: Planner,
): ObjectPlan['index'] {
  const fields = indexes.map(({ field }) => field)
  const numeric = fields.every((field) => field.numeric)
  const index = staysIn(indexes, plan, origin, planner.problems)
    ? undefined
    : planField(indexes, plan, origin, planner)
  if (index && !fields.some(isOffWire)) return { ...index, numeric }
  if (!plan.structs.some(carriesRules)) return undefined
  // A class's own rules also strike keys from what its base type accepted, so they must know of these.
  return {
    name: fields[0]!.name,
    place: fields[0]!.place,
    wire: undefined,
    omitEmpty: false,
    optional: true,
    readonly: false,
    tagged: true,
    sources: [],
    traces: [],
    rule: planner.rules.intern(CLOSED),
    shape: index?.shape ?? planner.shapeOf([], origin),
    numeric,
  }
}

/** Whether a member stays in whatever the rules say. If a reader wouldn't expect that, the plan notes why. */
function staysIn(
  declared: Declared[],
  plan: ObjectPlan,
  origin: Origin,
  problems: Problem[],
): boolean {
  const kept = declared.find(
    ({ field }) => !isDeclaredData(field) || tentatively(() => holdsNoData(field)),
  )
  if (!kept) return false
  const { field, struct } = kept
  const reason = reasonFor(field)
  if (reason) plan.keptIn.push({ name: field.name, reason })
  if (reason === 'getter' && field.picked) {
    const name = fieldAt(originOfField(field, struct, origin))
    problems.push(problem('untagged-getter', field.picked, name))
  }
  return true
}

function reasonFor(field: Field): KeptIn['reason'] | undefined {
  const { form, visibility } = field
  if (form === 'method') return undefined
  if (visibility === 'foreign' || visibility === 'augmented') return visibility
  if (visibility !== 'public') return undefined
  return isDeclaredData(field) ? 'no-data' : 'getter'
}

/** Gives nothing for a field that no caller may use and whose type can't be filtered. */
function planField(
  declared: Declared[],
  plan: ObjectPlan,
  outer: Origin,
  planner: Planner,
): PlannedField | undefined {
  const fields = declared.map(({ field }) => field)
  const { name, place, form } = fields[0]!
  const rule = allOf(declared.map(({ field, struct }) => planner.rules.ruleOf(field, struct)))
  const origins = declared.map(({ field, struct }) => originOfField(field, struct, outer))
  const types = fields.filter(({ tags }) => !tags.has('opaque')).map(({ type }) => type)
  fields.forEach((field, at) => {
    if (isUntraced(field)) planner.problems.push(untracedProblem(field, origins[at]!))
  })
  if ((isClosed(rule) || fields.some(isOffWire)) && !planner.canFilter(types, origins[0]!)) {
    plan.keptIn.push({ name, reason: 'unfollowed' })
    return undefined
  }
  fields.forEach((field, at) => {
    if (!field.tags.has('opaque'))
      planner.problems.push(...faultsOf(field.type, origins[at]!, fields.length > 1))
    else if (types.length === 0 && !isClosed(rule))
      planner.afterwards(() => hiddenRules(field, origins[at]!))
  })
  const sources: TagRule[] = []
  for (const { rules } of fields)
    for (const one of rules) if (one.kind !== 'untagged') sources.push(one)
  const { wire, omitEmpty, omitZero, quoted } = wireOf(fields[0]!, planner.naming)
  return {
    name,
    place,
    wire,
    omitEmpty,
    omitZero,
    quoted,
    optional:
      fields.length < plan.structs.length ||
      fields.some((field) => field.optional || field.form !== form),
    readonly: fields.some(({ readonly }) => readonly),
    unwritable: fields.some((field) => field.form === 'getter' && field.readonly),
    tagged: sources.length > 0,
    sources,
    traces: fields.flatMap(({ traces = [] }) => traces),
    rule: planner.rules.intern(rule),
    shape: types.length > 0 ? planner.shapeOf(types, origins[0]!) : planner.unchecked(),
  }
}

function untracedProblem(field: Field, origin: Origin): Problem {
  const found = problem('untraced-field', origin.place, fieldAt(origin), field.untraced!)
  const elsewhere = field.place.file.path === origin.place.file.path ? undefined : field.place
  return { ...found, cause: field.untracedAt ?? elsewhere }
}

function hiddenRules(field: Field, origin: Origin): Problem[] {
  const hidden = tentatively(() => protectedWithin(field.type))
  if (!hidden) return []
  const place = placeOfTag(field.tags.get('opaque')![0]!)
  return [inUsersCode(problem('unfiltered-rules', place, fieldAt(origin), hidden.name), origin)]
}
