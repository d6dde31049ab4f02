import type { Place, Problem } from '../diagnostics/problem.ts'
import type { Literal, Member, Signature } from '../read/outline.ts'
import type { SourceFile } from '../sources.ts'
import type { Binding } from './source.ts'
import type { PlacedTag } from './tags.ts'

export { excerptAt, textAt } from '../diagnostics/frame.ts'
export type { PlacedTag }

/** A type that is worked out when first asked for, which is what lets types hold themselves. */
export interface Ref {
  /** Equal for two references that are sure to mean the same type. */
  id: number
  /** How many levels of type arguments it has. */
  depth: number
  /** The parts of an intersection of fields. Kept flat, so that recursive ones come round again. */
  factors?: Ref[]
  /** What it is made from, such as its type arguments. */
  parts?: readonly Ref[]
  get(): Type
}

export type PrimitiveName = 'string' | 'number' | 'boolean' | 'bigint'

export interface Primitive {
  kind: 'primitive'
  name: PrimitiveName
  literal?: Literal
  /** Set for a template literal type, which takes only some strings. */
  pattern?: boolean
}

export interface Opaque {
  kind: 'opaque'
  name: string
  /** How its values are told at run time: as dates, as well-known value classes, or not at all. */
  check: 'date' | 'value' | 'listed'
  /** Types that it holds, or its own declaration. None may have permission tags. */
  holds: Ref[]
  place: Place
}

/** A type that is not understood. It is an error once a macro needs it. */
export interface Invalid {
  kind: 'invalid'
  code:
    | 'unresolved-type'
    | 'unsupported-type'
    | 'circular-type'
    | 'unbound-parameter'
    | 'foreign-class'
    | 'untraced-field'
  reason: string
  place: Place
  holds?: Ref[]
  /** Set for what is understood and can't be sent, such as a promise or a symbol. */
  noData?: boolean
  /** Takes the place of the code's usual mend. */
  mend?: string
}

export interface Tuple {
  kind: 'tuple'
  elements: { type: Ref; optional: boolean }[]
  rest?: Ref
}

export type Type =
  | Primitive
  | Opaque
  | Invalid
  | Struct
  | Tuple
  | { kind: 'null' | 'undefined' | 'never' | 'function' }
  /** In a union with a relation's type: an ORM's wrapper holds the value, and may not have loaded it. */
  | { kind: 'unloaded' }
  /** `untyped` is a JavaScript field whose type nothing shows. */
  | { kind: 'free'; untyped?: boolean }
  | { kind: 'array' | 'set'; element: Ref }
  | { kind: 'map'; key: Ref; value: Ref }
  | { kind: 'union'; members: Type[] }

export type RuleBody =
  { kind: 'pex'; grants: { role: string; letters: string }[] } | { kind: 'access'; groups: string }

/** One `@pex` or `@access`, and the roles that the type around it declares. */
export type TagRule = RuleBody & {
  tag: PlacedTag
  roles?: string[]
  holder: string
  onType?: boolean
}

/** A rule as it holds in one type. */
export function ruleIn(
  holder: string,
  roles: string[] | undefined,
  rule: RuleBody & { tag: PlacedTag },
): TagRule {
  const { tag } = rule
  return rule.kind === 'pex'
    ? { kind: 'pex', grants: rule.grants, tag, roles, holder }
    : { kind: 'access', groups: rule.groups, tag, roles, holder }
}

/** Which permission tags a type uses, inherited fields included. It decides about untagged fields. */
export interface TagUse {
  pex: boolean
  access: boolean
}

/** In an intersection, a member's untagged field brings its type's default along as a rule. */
export type Rule = TagRule | ({ kind: 'untagged' } & TagUse)

export interface Trace {
  /** Such as `users.pin`. */
  from: string
  place: Place & { file: SourceFile }
}

export interface Field {
  name: string
  place: Place & { file: SourceFile }
  form: 'property' | 'getter' | 'method' | 'index'
  /**
   * `omitted` is what `Pick` and `Omit` leave out, `foreign` what a package's base class brings,
   * and `augmented` what an augmentation adds without a rule of its own.
   */
  visibility: Member['visibility'] | 'omitted' | 'foreign' | 'augmented'
  optional: boolean
  readonly: boolean
  /** Whether the class itself declares it, rather than a base. */
  own: boolean
  type: Ref
  typeText: string
  /** Whether an index signature takes numbers only. */
  numeric?: boolean
  signature?: Signature
  /** By name, with ours under their standard names. A name has several only by mistake, or if it is JSDoc's. */
  tags: Map<string, PlacedTag[]>
  /** All must allow. None means that the field is untagged. */
  rules: Rule[]
  /** Why it may have been made from a protected field. That is an error unless it has a rule of its own. */
  untraced?: string
  /** The step that couldn't be followed. */
  untracedAt?: Place
  /** The protected fields that code has read into it. */
  traces?: Trace[]
  /** The `Pick` that names it. */
  picked?: Place
}

export interface Struct {
  kind: 'struct'
  name: string
  fields: Field[]
  uses: TagUse
  /** The rule on the type itself, or inherited, for fields without one. */
  typeRules: Rule[]
  /** The tags on the type itself, or inherited. */
  tags: Map<string, PlacedTag[]>
  roles?: string[]
  /** What is wrong with its tags. */
  problems: Problem[]
  /** Bases and members that are not understood, so that fields may be missing. */
  gaps: Invalid[]
  /** Its declarations, if it is a whole declared type and no `Pick` or intersection. */
  declarations: Binding[]
  /** The whole declared types that it extends or implements. */
  ancestors: Struct[]
}

export const NEVER: Type = { kind: 'never' }
export const FREE: Type = { kind: 'free' }

export function membersOf(type: Type): Type[] {
  return type.kind === 'union' ? type.members : type.kind === 'never' ? [] : [type]
}

/** The members of all these types, each once. */
export function distinctMembers(types: readonly Type[]): Type[] {
  const members = new Set<Type>()
  for (const type of types) for (const member of membersOf(type)) members.add(member)
  return [...members]
}

export function unionOf(types: Type[]): Type {
  const members = distinctMembers(types)
  return members.length === 0
    ? NEVER
    : members.length === 1
      ? members[0]!
      : { kind: 'union', members }
}

/** An array is a tuple that is all rest. */
export function asTuple(type: Type): Tuple | undefined {
  if (type.kind === 'array') return { kind: 'tuple', elements: [], rest: type.element }
  return type.kind === 'tuple' ? type : undefined
}

export function primitiveOf(literal: Literal): Primitive {
  return { kind: 'primitive', name: typeof literal as PrimitiveName, literal }
}

export function emptyStruct(name: string): Struct {
  return {
    kind: 'struct',
    name,
    fields: [],
    uses: { pex: false, access: false },
    typeRules: [],
    tags: new Map(),
    roles: undefined,
    problems: [],
    gaps: [],
    declarations: [],
    ancestors: [],
  }
}

/** A public field that no declaration spells out, as `Record` makes them. */
export function plainField(name: string, place: Field['place'], type: Ref): Field {
  return {
    name,
    place,
    form: 'property',
    visibility: 'public',
    optional: false,
    readonly: false,
    own: true,
    type,
    typeText: '',
    tags: new Map(),
    rules: [],
  }
}

export function hasRules({ uses }: Struct): boolean {
  return uses.pex || uses.access
}

export function isClass({ declarations }: Struct): boolean {
  return declarations.some(({ declaration }) => declaration.kind === 'class')
}

export function invalid(code: Invalid['code'], place: Place, reason: string): Invalid {
  return { kind: 'invalid', code, place, reason }
}
