import {
  entriesOf,
  type FieldRule,
  itemsOf,
  mergedObject,
  type ObjectPlan,
  objectsOf,
  type Plan,
  type PlannedField,
  type Shape,
} from '../../check/plan.ts'
import { OPEN } from '../../check/rules.ts'
import { componentsOf, reaching } from '../../model/components.ts'
import { onlySlotOf } from './slots.ts'

/** Bits that fit a small integer on every platform. With more rules than this, grants are bigints. */
const SMALL_BITS = 30
/** With fewer fields than this, a part would cost more in imports than it saves. */
const LEAST_FIELDS = 40

/**
 * The object types of a call, in parts that other calls can share. A part needs only those before
 * it, and its types, their order and the bits of their rules don't depend on what the call started from.
 */
export class Graph {
  readonly plan: Plan
  /** The types in none of these are the call's own. */
  readonly parts: ObjectPlan[][] = []
  /** The rule of untagged fields. Every caller but the built-in ones passes it. */
  readonly open: FieldRule
  /** The types that reach themselves. */
  readonly cyclic = new Set<ObjectPlan>()
  /** Those that require themselves, and so have no zero value. */
  readonly endless: ReadonlySet<ObjectPlan>
  /** Those with a provided field at any depth. */
  readonly providing: ReadonlySet<ObjectPlan>
  readonly #edges: Map<ObjectPlan, ObjectPlan[]>
  readonly #partOf = new Map<ObjectPlan, number>()
  readonly #bits = new Map<FieldRule, bigint>()
  /** For each part, how many rules there are up to its end. */
  readonly #ruleCounts: number[] = []

  /** `isOwn` tells the types whose code names something of the call. With `undefined`, nothing is shared. */
  constructor(plan: Plan, isOwn: ((object: ObjectPlan) => boolean) | undefined) {
    const { objects } = plan
    this.plan = plan
    this.#edges = new Map(objects.map((one) => [one, objectsIn(entriesOf(one).map(shapeOf))]))
    const groups = componentsOf(objects, (object) => this.#edges.get(object)!)
    for (const group of groups)
      for (const object of group)
        if (group.length > 1 || this.#edges.get(object)!.includes(object)) this.cyclic.add(object)
    if (isOwn) this.#divide(this.#heaviestPath(groups), isOwn)

    this.open = plan.rules.find(({ open }) => open) ?? OPEN
    this.#number(this.open)
    for (const part of this.parts) {
      for (const object of part) for (const { rule } of entriesOf(object)) this.#number(rule)
      this.#ruleCounts.push(this.#bits.size)
    }
    for (const rule of plan.rules) this.#number(rule)

    this.endless = reaching(
      objects,
      ({ fields }) => fields.flatMap((field) => requiredObject(field) ?? []),
      (_, isOnCycle) => isOnCycle,
    )
    this.providing = reaching(
      objects,
      ({ fields }) => fields.flatMap(({ shape }) => mergedObject(shape) ?? []),
      ({ fields }) => fields.some(({ rule }) => rule.provided),
    )
  }

  /** A position in `parts`, or the one after the last. */
  partOf(object: ObjectPlan): number {
    return this.#partOf.get(object) ?? this.parts.length
  }

  /** The rules that the code of a part may name. */
  rulesIn(part: number): FieldRule[] {
    return [...this.#bits.keys()].slice(0, this.#ruleCounts[part])
  }

  /** A caller's grants have one bit for each distinct rule. This is the mask of some of them. */
  mask(rules: Iterable<FieldRule>): string {
    let bits = 0n
    for (const rule of rules) bits |= this.#bits.get(rule)!
    return this.#bits.size > SMALL_BITS ? `${bits}n` : `${bits}`
  }

  #number(rule: FieldRule): void {
    if (!this.#bits.has(rule)) this.#bits.set(rule, 1n << BigInt(this.#bits.size))
  }

  /** One type of each group on the way from the root through the most fields, the last one first. */
  #heaviestPath(groups: ObjectPlan[][]): ObjectPlan[] {
    interface Step {
      first: ObjectPlan
      weight: number
      next?: Step
    }
    const steps = new Map<ObjectPlan, Step>()
    const heaviest = (objects: ObjectPlan[]): Step | undefined =>
      objects.reduce<Step | undefined>((best, object) => {
        const step = steps.get(object)
        if (!step || !best) return best ?? step
        const lead = step.weight - best.weight || byKey(best.first, step.first)
        return lead > 0 ? step : best
      }, undefined)
    for (const group of groups) {
      const next = heaviest(group.flatMap((object) => this.#edges.get(object)!))
      const first = group.reduce((least, object) => (byKey(object, least) < 0 ? object : least))
      const step = { first, next, weight: weightOf(group) + (next?.weight ?? 0) }
      for (const object of group) steps.set(object, step)
    }
    const path: ObjectPlan[] = []
    for (let step = heaviest(objectsIn([this.plan.root])); step; step = step.next)
      path.push(step.first)
    return path.toReversed()
  }

  #divide(path: ObjectPlan[], isOwn: (object: ObjectPlan) => boolean): void {
    let part = new Set<ObjectPlan>()
    for (const start of path) {
      const added = new Set([start])
      for (const object of added) {
        if (isOwn(object)) return
        part.add(object)
        for (const next of this.#edges.get(object)!)
          if (!part.has(next) && !this.#partOf.has(next)) added.add(next)
      }
      if (weightOf([...part]) < LEAST_FIELDS) continue
      for (const object of part) this.#partOf.set(object, this.parts.length)
      this.parts.push([...part])
      part = new Set()
    }
  }
}

/** The object types that these shapes are or collect. */
export function objectsIn(shapes: Shape[]): ObjectPlan[] {
  const all = new Set(shapes)
  for (const shape of all)
    if (shape.list ?? shape.set ?? shape.map) for (const item of itemsOf(shape)) all.add(item)
  return [...new Set([...all].flatMap(objectsOf))]
}

function shapeOf({ shape }: PlannedField): Shape {
  return shape
}

function weightOf(objects: ObjectPlan[]): number {
  return objects.reduce((sum, { fields }) => sum + fields.length + 1, 0)
}

function byKey(a: ObjectPlan, b: ObjectPlan): number {
  const [left, right] =
    a.name === b.name ? [a.reserved.join(), b.reserved.join()] : [a.name, b.name]
  return left < right ? -1 : left > right ? 1 : 0
}

/** The object type that a field's zero value is made of, if it is one. */
function requiredObject({ shape, optional }: PlannedField): ObjectPlan | undefined {
  const plain = !optional && !shape.nullable && !shape.undefinable && onlySlotOf(shape) === 'object'
  return plain && shape.object?.kind === 'object' ? shape.object : undefined
}
