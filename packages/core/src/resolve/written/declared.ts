import { type Place, problem } from '../../diagnostics/problem.ts'
import type { AliasDeclaration, ObjectDeclaration, TypeParameter } from '../../read/outline.ts'
import { applyTypeRules } from '../../model/inherit.ts'
import type { Binding, Site } from '../modules/lookup.ts'
import { invalid, membersOf, type Ref, type Struct, type Type, unionOf } from '../../model/model.ts'
import { enumMembers, typeOfEnumMember } from './enums.ts'
import type { Frame, Resolver } from './resolver.ts'
import { guardedIn } from '../tags/sorter.ts'
import { addTypeTags, declaredCollection, declaredStruct } from './structs.ts'
import { placeOfTag } from '../tags/sorter.ts'

/** The type that the declarations of one name give, with its type arguments filled in. */
export function declaredType(
  bindings: Binding[],
  typeArguments: Ref[],
  place: Place,
  resolver: Resolver,
): Type {
  const parts: { binding: Binding; declaration: ObjectDeclaration; frame: Frame }[] = []
  for (const binding of bindings) {
    const { declaration } = binding
    if (!('parameters' in declaration)) continue
    const frame = frameFor(binding, declaration, typeArguments, place, resolver)
    if (declaration.kind === 'alias') return aliasType(binding, declaration, frame, resolver)
    parts.push({ binding, declaration, frame })
  }
  if (parts.length > 0)
    return declaredCollection(parts, resolver) ?? declaredStruct(parts, resolver)
  return unionOf(enumMembers(bindings, resolver.constants).map(typeOfEnumMember))
}

function frameFor(
  site: Site,
  { name, parameters }: { name: string; parameters: TypeParameter[] },
  typeArguments: Ref[],
  place: Place,
  resolver: Resolver,
): Frame {
  const bound = new Map<string, Ref>()
  const frame = resolver.frameAt(site, name)
  frame.published = isPublished(site)
  parameters.forEach((parameter, position) => {
    const reason = `${parameter.name} of ${name} has no type argument`
    const ref =
      typeArguments[position] ??
      (parameter.default
        ? resolver.ref(parameter.default, { ...frame, bound: new Map(bound) })
        : resolver.refs.of(invalid('unbound-parameter', place, reason), place))
    bound.set(parameter.name, ref)
  })
  frame.bound = bound
  return frame
}

/** Types inside functions never reach a declaration file. */
function isPublished({ file, scope }: Site): boolean {
  const { parent } = file.outline.scopes[scope]!
  if (parent === undefined) return true
  const isNamespace = file.outline.scopes[parent]!.declarations.some(
    (found) => 'scope' in found && found.scope === scope,
  )
  return isNamespace && isPublished({ file, scope: parent })
}

function aliasType(
  binding: Binding,
  declaration: AliasDeclaration,
  frame: Frame,
  resolver: Resolver,
): Type {
  const { name, type: node } = declaration
  const tags = resolver.tags.sort(declaration.tags, frame.file, {
    name,
    kind: 'type',
    published: frame.published,
  })
  const type = resolver.ref(node, { ...frame, roles: tags.roles }).get()
  const guarded = guardedIn(tags)
  const members = membersOf(type)
  const objects = members.every(({ kind }) =>
    ['struct', 'null', 'undefined', 'invalid'].includes(kind),
  )
  // These are errors wherever the alias is used, even where no object type is there to carry them.
  if (!objects) {
    resolver.tags.strays.push(...tags.problems)
    if (guarded) resolver.tags.strays.push(problem('stray-tag', placeOfTag(guarded), guarded.name))
  }

  const untouched = !guarded && !tags.roles && tags.problems.length === 0
  if (untouched && (type.kind !== 'struct' || type.declarations.length > 0)) return type
  return unionOf(
    members.map((member) => {
      if (member.kind !== 'struct') return member
      const whole = node.kind === 'object'
      const struct: Struct = { ...member, declarations: whole ? [binding] : [], ancestors: [] }
      if (type === member) struct.name = name
      addTypeTags(struct, tags, name)
      return applyTypeRules(struct)
    }),
  )
}
