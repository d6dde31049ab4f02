import { placeIn } from '../../diagnostics/problem.ts'
import type { Member, ObjectDeclaration, TypeNode } from '../../read/outline.ts'
import { ownFields } from './fields.ts'
import { joinTags } from '../../model/derivations.ts'
import { applyTypeRules, combine, inheritFrom, redeclare } from '../../model/inherit.ts'
import { intersectRefs } from '../../model/intersect.ts'
import type { Binding } from '../modules/lookup.ts'
import {
  emptyStruct,
  excerptAt,
  type Field,
  hasRules,
  invalid,
  isClass,
  type Struct,
  type TagRule,
  type Type,
} from '../../model/model.ts'
import { narrowed } from '../../model/narrow.ts'
import { namedType } from './references.ts'
import type { Frame, Resolver } from './resolver.ts'
import type { TagSet } from '../tags/sorter.ts'
import { isInstalled } from '../modules/workspace.ts'

interface Part {
  binding: Binding
  declaration: ObjectDeclaration
  frame: Frame
}

export function literalStruct(members: Member[], frame: Frame, resolver: Resolver): Struct {
  const struct = { ...emptyStruct(frame.holder || 'Object'), roles: frame.roles }
  struct.fields = ownFields(members, frame, struct, resolver)
  return struct
}

/** A type that extends an array, a `Map` or a `Set` and adds no data and no tags is that collection. */
export function declaredCollection(parts: Part[], resolver: Resolver): Type | undefined {
  if (parts.every(({ declaration }) => declaration.extends.length === 0)) return undefined
  const bases = parts.flatMap(({ declaration, frame }) =>
    declaration.extends.map((node) => ({ node, frame })),
  )
  if (bases.length !== 1) return undefined
  const base = typeOfBase(bases[0]!.node, bases[0]!.frame, resolver)
  if (!['array', 'tuple', 'map', 'set'].includes(base.kind)) return undefined
  const own = declaredStruct(
    parts.map((part) => ({ ...part, declaration: { ...part.declaration, extends: [] } })),
    resolver,
  )
  const addsData = own.fields.some(
    ({ name, form, visibility, tags }) =>
      name === 'toJSON' ||
      (visibility === 'public' && form !== 'method' && (form !== 'getter' || tags.has('json'))),
  )
  return addsData || hasRules(own) || own.problems.length + own.gaps.length > 0 ? undefined : base
}

/** A class or an interface: its bases' fields, then its own, from all its merged declarations. */
export function declaredStruct(parts: Part[], resolver: Resolver): Struct {
  const { name } = parts[0]!.declaration
  const struct = emptyStruct(name)
  struct.declarations = parts.map(({ binding }) => binding)
  const fields = new Map<string, Field>()
  const promised = new Map<string, Field>()

  // An augmentation that declares a type of its own adds to nothing.
  const augmenting = parts.filter(({ binding }) => resolver.lookup.augments(binding))
  const added = new Set(augmenting.length < parts.length ? augmenting : [])
  const additions: Field[] = []

  for (const part of parts) {
    const { declaration, frame } = part
    for (const [nodes, target] of [
      [declaration.extends, fields],
      [declaration.implements, promised],
    ] as const) {
      if (nodes.length === 0) continue
      for (const base of nodes.flatMap((node) => baseOf(node, frame, struct, resolver))) {
        inheritFrom(base, struct)
        const inherited = base.fields.map((field) => ({ ...field, own: false }))
        if (added.has(part)) additions.push(...inherited)
        else for (const field of inherited) addField(target, field, resolver)
      }
    }
  }

  const tags = resolver.tags
  const sets = parts.map(({ declaration, frame }) =>
    tags.sort(declaration.tags, frame.file, { name, kind: 'type', published: frame.published }),
  )
  addTypeTags(struct, sets.length === 1 ? sets[0]! : joinSets(sets), name)

  const own = new Map<string, Field>()
  for (const part of parts) {
    const frame = { ...part.frame, roles: struct.roles }
    const declared = ownFields(part.declaration.members, frame, struct, resolver)
    if (added.has(part)) additions.push(...declared)
    else for (const field of declared) addField(own, field, resolver)
  }
  for (const field of promised.values()) {
    const inherited = fields.get(field.name)
    if (inherited)
      fields.set(field.name, { ...combine(inherited, field), visibility: inherited.visibility })
    // What the class doesn't declare never comes out, but a subclass that does inherits the rule.
    else if (own.has(field.name) || field.form !== 'index')
      fields.set(field.name, { ...field, visibility: 'omitted' })
  }
  for (const field of own.values()) {
    const inherited = fields.get(field.name)
    // What a class promised by `implements` counts, but not what Omit has taken out.
    const earlier = promised.get(field.name) ?? inherited
    const type =
      earlier?.visibility === 'public' ? narrowed(earlier, field, resolver.refs) : field.type
    fields.set(field.name, inherited ? { ...redeclare(inherited, field), type } : field)
  }
  for (const field of additions) augment(fields, field, resolver)
  struct.fields = [...fields.values()]
  return applyTypeRules(struct)
}

function joinSets(sets: TagSet[]): TagSet {
  return {
    roles: sets.find((set) => set.roles)?.roles,
    byName: joinTags(sets.toReversed().map(({ byName }) => byName)),
    rules: sets.flatMap(({ rules }) => rules),
    problems: sets.flatMap(({ problems }) => problems),
  }
}

/** Records the tags on a type. A rule of its own replaces an inherited one. */
export function addTypeTags(struct: Struct, tags: TagSet, holder: string): void {
  struct.roles = tags.roles ?? struct.roles
  struct.tags = new Map([...struct.tags, ...tags.byName])
  struct.problems = [...struct.problems, ...tags.problems]
  if (tags.rules.length === 0) return
  struct.typeRules = tags.rules.map((rule): TagRule => ({
    ...rule,
    roles: struct.roles,
    holder,
    onType: true,
  }))
  for (const { kind } of tags.rules) struct.uses = { ...struct.uses, [kind]: true }
}

/** A rule in an augmentation holds beside the others. A new field without one stays in. */
function augment(fields: Map<string, Field>, field: Field, resolver: Resolver): void {
  const earlier = fields.get(field.name)
  const ruled = field.rules.some((rule) => rule.kind !== 'untagged' && !rule.onType)
  if (earlier && !ruled && earlier.visibility !== 'public') return
  const hidden = !earlier && !ruled && field.visibility === 'public'
  addField(fields, hidden ? { ...field, visibility: 'augmented' } : field, resolver)
}

function addField(fields: Map<string, Field>, field: Field, { refs }: Resolver): void {
  const earlier = fields.get(field.name)
  if (!earlier) return void fields.set(field.name, field)
  const both =
    earlier.visibility === 'public' && field.visibility === 'public' && field.form !== 'method'
  const combined =
    earlier.visibility === 'augmented' ? combine(field, earlier) : combine(earlier, field)
  fields.set(
    field.name,
    both
      ? { ...combined, type: intersectRefs([earlier.type, field.type], field.place, refs) }
      : combined,
  )
}

function typeOfBase(node: TypeNode, frame: Frame, resolver: Resolver): Type {
  const parameter = node.kind === 'reference' && frame.bound.has(node.path[0]!)
  return (
    node.kind === 'reference' && !parameter
      ? namedType(node, frame, resolver, true)
      : resolver.ref(node, frame)
  ).get()
}

function baseOf(node: TypeNode, frame: Frame, struct: Struct, resolver: Resolver): Struct[] {
  const place = placeIn(frame.file, node)
  const base = typeOfBase(node, frame, resolver)
  if (base.kind !== 'struct') {
    const reason = `its base ${excerptAt(place)} is no object type`
    struct.gaps = [
      ...struct.gaps,
      base.kind === 'invalid' ? base : invalid('unsupported-type', place, reason),
    ]
    return []
  }
  if (hasRules(base) || !isClass(base) || !isInstalled(base.declarations[0]!.file.path))
    return [base]
  // The members of an ORM's base class are its internals. They stay in, and so needn't be understood.
  const fields = base.fields
    .filter(({ form }) => form !== 'index')
    .map((field): Field => ({
      ...field,
      visibility: field.visibility === 'hash' ? 'hash' : 'foreign',
      tags: new Map(),
    }))
  return [{ ...base, fields, gaps: [], problems: [] }]
}
