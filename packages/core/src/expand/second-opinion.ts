import {
  branchesOf,
  entriesOf,
  type ObjectPlan,
  type Plan,
  type PlannedField,
  type Shape,
} from '../check/plan.ts'
import { type Problem, problem } from '../diagnostics/problem.ts'
import { Subjects } from '../resolve/inferred/subject.ts'
import type { Call } from './calls.ts'
import { planCall } from './permissions.ts'

/** The plan that a call has if its type comes from the compiler, where there is one. */
export function compilersPlan(call: Call, problems: Problem[]): Plan | undefined {
  const { resolver, subject } = call
  const place = { ...subject.place, file: resolver.workspace.entry }
  const type = Subjects.of(resolver).ask(place)
  if (!('kind' in type)) return undefined
  return planCall({ ...call, subject: { place, type: resolver.refs.of(type, place) } }, problems)
}

/** Holds the fields and rules that the fast way found for a call against the compiler's. */
export function secondOpinion(call: Call, plan: Plan): Problem[] {
  if (Subjects.of(call.resolver).isInferred(call.subject.type.get())) return []
  const theirs = compilersPlan(call, [])
  const found = theirs ? differences(plan.root, theirs.root) : []
  return found.slice(0, 5).map((text) => problem('compiler-differs', call.subject.place, text))
}

/** `describe` says what else must be equal in two shapes, beside their fields and rules. */
export function differences(
  ours: Shape,
  theirs: Shape,
  describe = (_: Shape): string => '',
): string[] {
  const found: string[] = []
  const seen = new Map<Shape, Set<Shape>>()
  const pairs: [Shape | undefined, Shape | undefined, string][] = [[ours, theirs, '']]
  const differ = (path: string, a: string, b: string): void => {
    if (a !== b)
      found.push(
        `${path ? JSON.stringify(path.slice(1)) : 'the type'} ${a} here, and ${b} for the compiler`,
      )
  }
  for (const [a, b, path] of pairs) {
    if (!a || !b) {
      differ(path, holding(a), holding(b))
      continue
    }
    if (seen.get(a)?.has(b)) continue
    seen.set(a, (seen.get(a) ?? new Set()).add(b))
    differ(path, describe(a), describe(b))
    const [items, others] = [itemsByKind(a), itemsByKind(b)]
    for (const key of new Set([...items.keys(), ...others.keys()]))
      pairs.push([items.get(key), others.get(key), path])
    const [branches, rivals] = [byDiscriminant(a), byDiscriminant(b)]
    differ(path, counted(branches), counted(rivals))
    for (const [position, branch] of branches.length === rivals.length ? branches.entries() : []) {
      const [fields, rivalFields] = [byName(branch), byName(rivals[position]!)]
      for (const name of new Set([...fields.keys(), ...rivalFields.keys()])) {
        const [field, rival] = [fields.get(name), rivalFields.get(name)]
        differ(`${path}.${name}`, ruleText(field), ruleText(rival))
        if (field && rival) pairs.push([field.shape, rival.shape, `${path}.${name}`])
      }
    }
  }
  return found
}

/** Items that only one side has matter if they have fields to filter. */
function holding(shape: Shape | undefined): string {
  const all = new Set(shape ? [shape] : [])
  for (const one of all) for (const item of itemsByKind(one).values()) all.add(item)
  return [...all].some(({ object }) => object) ? 'holds objects' : 'holds no objects'
}

function itemsByKind({ list, set, map }: Shape): Map<string, Shape> {
  const items = {
    ...list?.elements.map(({ shape }) => shape),
    rest: list?.rest,
    set,
    map: map?.value,
  }
  return new Map(Object.entries(items).filter(([, item]) => item) as [string, Shape][])
}

function counted({ length }: ObjectPlan[]): string {
  return length === 0 ? 'is no object' : length === 1 ? 'is an object' : `has ${length} branches`
}

/** The branches of a union, in an order that doesn't depend on how it was written. */
function byDiscriminant(shape: Shape): ObjectPlan[] {
  const keyOf = ({ fields }: ObjectPlan): string =>
    fields
      .map(({ name, shape: { primitives, nullable } }) => {
        const literals = new Set(primitives.map(({ literal }) => literal))
        return `${name} ${[...literals].sort()} ${nullable}`
      })
      .sort()
      .join()
  return branchesOf(shape).toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
}

function byName(object: ObjectPlan): Map<string, PlannedField> {
  return new Map(
    entriesOf(object)
      .filter(isUsable)
      .map((field) => [field.name, field]),
  )
}

/** For a field that no role may use, the fast way doesn't ask what it can't follow, and keeps it in. */
export function isUsable({ rule, wire }: PlannedField): boolean {
  return (
    wire !== undefined &&
    (rule.open || Object.values(rule).some((roles) => Array.isArray(roles) && roles.length > 0))
  )
}

function ruleText(field: PlannedField | undefined): string {
  if (!field) return 'is no field'
  const { rule, wire, name } = field
  const { open, ...grants } = rule
  const lists = Object.entries(grants).flatMap(([action, roles]) =>
    Array.isArray(roles) && roles.length > 0
      ? `${action} ${roles.toSorted().join('+')}`
      : roles === true
        ? action
        : [],
  )
  const sent = wire === name ? '' : `, is sent as ${wire}`
  return (open ? 'is open' : `allows ${lists.join(', ') || 'nothing'}`) + sent
}
