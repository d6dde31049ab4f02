import type { Place } from '../diagnostics/problem.ts'
import type { Literal } from '../read/outline.ts'
import type { Derivation } from '../model/derivations.ts'
import type { Opaque, Primitive, Struct, TagRule, Trace } from '../model/model.ts'

export const ACTIONS = ['read', 'create', 'update'] as const
export type Action = (typeof ACTIONS)[number]

/** Who may do what with a field. Equal rules are one object. */
export interface FieldRule extends Record<Action, string[]> {
  /** Every caller may do anything, whatever the lists say. */
  open: boolean
  /** The actions that `**` gives every caller, whatever the lists say. */
  anyone: Action[]
  provided: boolean
}

/** All that a value may be. A union fills several slots, and a value that fits none is an error. */
export interface Shape {
  /** For naming the code that handles it. */
  name: string
  nullable: boolean
  undefinable: boolean
  /** Whether an ORM's wrapper may stand for the value. One that isn't loaded counts as `undefined`. */
  lazy?: boolean
  primitives: Primitive[]
  opaques: Opaque[]
  /** `unchecked` is a field tagged `@opaque`. With any of these, the other slots are empty. */
  free?: 'free' | 'untyped' | 'unchecked'
  /** An array has only `rest`. */
  list?: { elements: { shape: Shape; optional: boolean }[]; rest?: Shape }
  set?: Shape
  map?: { key: Shape; value: Shape }
  object?: ObjectPlan | ChoicePlan
}

export interface PlannedField {
  name: string
  /** `undefined` for `@json -`. */
  wire: string | undefined
  omitEmpty: boolean
  /** `@json ,omitzero` */
  omitZero?: boolean
  /** `@json ,string`: a number, bigint or boolean travels as a string. */
  quoted?: boolean
  /** A getter without a setter. No caller can write it, not even `ReadWriteAll`. */
  unwritable?: boolean
  optional: boolean
  readonly: boolean
  /** Whether a tag decides its rule, on it or on its type, rather than the default. */
  tagged: boolean
  /** The tags that its rule is made from. */
  sources: TagRule[]
  /** The protected fields that code has read into it. */
  traces: Trace[]
  shape: Shape
  rule: FieldRule
  place: Place
}

/** A member that looks like data and never comes out. `unfollowed` is closed to all, and can't be filtered. */
export interface KeptIn {
  name: string
  reason: 'getter' | 'foreign' | 'augmented' | 'no-data' | 'unfollowed'
}

/** A role that `@derive` grants for a value. One line of each group must hold. */
export interface DerivedRole {
  role: string
  /** Several come from several bases, or from the members of an intersection or a union. */
  groups: Derivation[][]
}

export interface ObjectPlan {
  kind: 'object'
  name: string
  /** One, or the members of a union that nothing tells apart. */
  structs: Struct[]
  fields: PlannedField[]
  index?: PlannedField & { numeric: boolean }
  /** The roles that `@derive` grants for this type's values. */
  derives: DerivedRole[]
  /** The own names of members that never come out. */
  hidden: string[]
  keptIn: KeptIn[]
  /** The keys that the index signature must not match. */
  reserved: string[]
  /** Whether values of this type are values of the call's `T`. */
  isRoot: boolean
  /** Whether its fields need checking. If not, the field that holds it governs them. */
  guarded: boolean
}

/** A test of one discriminant. A number is the position of a branch. */
export interface Decision {
  name: string
  wire: string | undefined
  cases: { values: (Literal | null | undefined)[]; next: Decision | number }[]
}

/** A discriminated union. */
export interface ChoicePlan {
  kind: 'choice'
  name: string
  decision: Decision
  branches: ObjectPlan[]
  /** All branches as one, for when the branch isn't known. */
  merged: ObjectPlan
}

/** All that the emitters need to know about one `permissions` call. */
export interface Plan {
  root: Shape
  shapes: Shape[]
  objects: ObjectPlan[]
  rules: FieldRule[]
  /** The roles that a caller can claim. */
  roles: string[]
  /** The roles of the call's option `derive`. */
  derived: string[]
  /** Every role that can't be claimed: those, and the ones that a type or a class derives. */
  allDerived: string[]
  /** Whether the roles come from a declared list, and not just from the tags that name them. */
  declaresRoles: boolean
  /** Whether a reference back to an object that is being written is left out, and no error. */
  skipsCycles: boolean
  /** Whether a body's values must be of the declared types. */
  strict: boolean
}

export function objectsOf({ object }: Shape): ObjectPlan[] {
  if (!object) return []
  return object.kind === 'object' ? [object] : [...object.branches, object.merged]
}

/** The object types that a read can give. It always knows the branch. */
export function branchesOf({ object }: Shape): ObjectPlan[] {
  return object?.kind === 'choice' ? object.branches : object ? [object] : []
}

/** The object type that a shape stands for when no value is at hand. */
export function mergedObject({ object }: Shape): ObjectPlan | undefined {
  return object?.kind === 'choice' ? object.merged : object
}

export function entriesOf({ fields, index }: ObjectPlan): PlannedField[] {
  return index ? [...fields, index] : fields
}

/** The shapes of what a collection holds. */
export function itemsOf({ list, set, map }: Shape): Shape[] {
  const all = [...(list?.elements.map(({ shape }) => shape) ?? []), list?.rest, set, map?.value]
  return all.filter((shape) => shape !== undefined)
}

export function childrenOf(shape: Shape): Shape[] {
  return [
    ...itemsOf(shape),
    ...objectsOf(shape)
      .flatMap(entriesOf)
      .map((field) => field.shape),
  ]
}

/** Whether `strict` asks a new object for this field, of a caller who may write it. */
export function isRequired({ optional, shape, rule, unwritable }: PlannedField): boolean {
  return !optional && !shape.undefinable && !shape.free && !rule.provided && !unwritable
}

export function isForAnyone(rule: FieldRule, action: Action): boolean {
  return rule.open || rule.anyone.includes(action)
}

export function allows(rule: FieldRule, role: string, action: Action): boolean {
  return isForAnyone(rule, action) || rule[action].includes(role)
}
