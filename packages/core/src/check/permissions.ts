import { isError, type Place, type Problem, problem } from '../diagnostics/problem.ts'
import { excerptAt, hasRules, type Ref } from '../model/model.ts'
import type { ModelSource } from '../model/source.ts'
import { faultsOf } from './field-types.ts'
import { originOfCall } from './origin.ts'
import { itemsOf, objectsOf, type Plan, type Shape } from './plan.ts'
import { Planner } from './planner.ts'
import { type CallSettings, RuleBook } from './rules.ts'
import { similarRoles } from './similar-roles.ts'

/** The type that a macro was called with. */
export interface Subject {
  type: Ref
  place: Place
}

/** The rules for every field that a type reaches. The plan is void if `problems` gains an error. */
export function planPermissions(
  { type, place }: Subject,
  call: CallSettings,
  source: ModelSource,
  problems: Problem[],
): Plan {
  const { workspace } = source
  const before = problems.length
  const origin = originOfCall(place)
  const attempt = (derived: string[]): { planner: Planner; root: Shape } => {
    problems.length = before
    const book = new RuleBook(workspace, { ...call, derived }, problems)
    const planner = new Planner(source, book, call.naming ?? workspace.naming, problems)
    problems.push(...faultsOf(type, origin, false))
    const root = planner.shapeOf([type], origin)
    planner.finish()
    return { planner, root }
  }
  const first = attempt(call.derived)
  const known = [...first.planner.rules.derived]
  // A tag may name a role before the type that derives it is met.
  const mayBeEarly =
    known.length > call.derived.length &&
    problems.slice(before).some(({ code }) => code === 'unknown-role')
  const { planner, root } = mayBeEarly ? attempt(known) : first
  const { rules } = planner

  const shapes = [...planner.shapes.values()]
  const objects = [...planner.objects.values()]
  for (const object of objectsOf(root)) object.isRoot = true
  guardOutermost(root)
  for (const shape of shapes) shape.name = nameOf(shape)

  // After another error, these would only be its echo.
  if (!problems.slice(before).some(isError) && source.tags.strays.length === 0) {
    if (!objects.some(({ structs }) => structs.some(hasRules)))
      problems.push(problem('no-rules', place, excerptAt(place)))
    problems.push(...similarRoles(rules.undeclared, rules.derived))
    for (const role of call.derived) {
      if (!rules.roles.has(role))
        problems.push(problem('unknown-role', call.place, role, [...rules.roles]))
    }
    if (call.derived.length > 0 && !root.object) {
      problems.push(
        problem('invalid-option', call.place, '"derive" needs an object type to be asked about.'),
      )
    }
  }
  const roles = [...rules.roles].filter((role) => !rules.derived.has(role))
  return {
    root,
    shapes,
    objects,
    rules: rules.rules,
    roles,
    derived: call.derived,
    allDerived: [...rules.derived],
    strict:
      call.strict ??
      workspace.overrides.strict ??
      workspace.settingsOf(workspace.entry).strict ??
      false,
    declaresRoles: rules.declaresRoles,
    skipsCycles:
      (call.cycles ??
        workspace.overrides.cycles ??
        workspace.settingsOf(workspace.entry).cycles) === 'skip',
  }
}

/** No field holds the outermost objects, so they must refuse `NoAccess` themselves. */
function guardOutermost(root: Shape): void {
  const outer = new Set([root])
  for (const shape of outer) {
    for (const object of objectsOf(shape)) object.guarded = true
    for (const item of itemsOf(shape)) outer.add(item)
  }
}

function nameOf(shape: Shape, depth = 0): string {
  const [item] = itemsOf(shape)
  const inner = item && depth < 2 ? nameOf(item, depth + 1) : ''
  if (shape.object) return shape.object.name
  if (shape.list) return shape.list.elements.length > 0 ? 'Tuple' : `${inner}List`
  if (shape.set || shape.map) return `${inner}${shape.set ? 'Set' : 'Map'}`
  const name = shape.opaques[0]?.name ?? shape.primitives[0]?.name ?? 'value'
  return name[0]!.toUpperCase() + name.slice(1).replace(/\W/g, '')
}
