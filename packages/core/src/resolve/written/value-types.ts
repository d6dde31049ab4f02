import { placeIn } from '../../diagnostics/problem.ts'
import type { Member, ValueNode } from '../../read/outline.ts'
import type { Site } from '../modules/lookup.ts'
import {
  emptyStruct,
  type Field,
  invalid,
  membersOf,
  plainField,
  type PrimitiveName,
  primitiveOf,
  type Ref,
  type Type,
  unionOf,
} from '../../model/model.ts'
import { indexedAccess } from './operators.ts'
import { enumMembers, typeOfEnumMember } from './enums.ts'
import type { Frame, Resolver } from './resolver.ts'

type Place = Field['place']

/** `exact` is inside `as const`. `top` keeps a literal, as `const` and `readonly` do, but widens inside it. */
type Precision = 'exact' | 'top' | 'wide'

const UNTYPED: Type = { kind: 'free', untyped: true }

/** The type of a class field without an annotation. */
export function initializerType(member: Member, frame: Frame, resolver: Resolver): Type {
  const { initializer, readonly } = member
  if (initializer) return typeOfValue(initializer, readonly ? 'top' : 'wide', frame, resolver)
  return unseen(placeIn(frame.file, member))
}

/** `typeof LIST`, `typeof Roles.admin` or `typeof SomeEnum`. */
export function typeOfName(path: string[], site: Site, place: Place, resolver: Resolver): Type {
  const { found, rest } = resolver.constants.head(site, path)
  const [binding] = found.bindings
  if (!binding)
    return invalid(
      'unresolved-type',
      place,
      found.failure ?? `${path.join('.')} is neither declared nor imported here`,
    )
  const { declaration } = binding
  const frame = resolver.frameAt(binding, declaration.name)
  const type = resolver.refs.make(`typeof ${resolver.refs.idOf(declaration)}`, [], place, () => {
    if (declaration.kind === 'enum') {
      const fields = enumMembers(found.bindings, resolver.constants).map((member) =>
        plainField(member.name, place, resolver.refs.of(typeOfEnumMember(member), place)),
      )
      return { ...emptyStruct(declaration.name), fields }
    }
    if (declaration.kind !== 'const') return unseen(place)
    const end = declaration.value?.end ?? declaration.end
    if (resolver.tags.hasOwnIn(binding.file, { start: declaration.start, end }))
      return invalid('unsupported-type', place, 'it is inferred from a constant with tags')
    if (declaration.type) return resolver.ref(declaration.type, frame).get()
    return declaration.value
      ? typeOfValue(declaration.value, 'top', frame, resolver)
      : unseen(place)
  })
  return rest.reduce((owner, name) => indexedAccess(owner, primitiveOf(name), place), type.get())
}

function unseen(place: Place): Type {
  return place.file.typescript
    ? invalid('unsupported-type', place, 'it is inferred from code')
    : UNTYPED
}

function widen(type: Type): Type {
  return unionOf(
    membersOf(type).map((member) =>
      member.kind === 'primitive' ? { kind: 'primitive', name: member.name } : member,
    ),
  )
}

/** The one primitive that all of a type's values are. */
function primitiveIn(type: Type): PrimitiveName | undefined {
  const names = new Set(
    membersOf(type).map((one) => (one.kind === 'primitive' ? one.name : undefined)),
  )
  return names.size === 1 ? [...names][0] : undefined
}

/** What an operator gives, as far as its known operands settle it. */
function resultOf(
  operator: string,
  operands: (PrimitiveName | undefined)[],
): PrimitiveName | undefined {
  if (/^(?:!|[!=]==?|[<>]=?|in|instanceof|delete)$/.test(operator)) return 'boolean'
  if (operator === 'typeof') return 'string'
  if (operator === 'void') return undefined
  const numeric = operands.find((name) => name === 'number' || name === 'bigint')
  if (operator !== '+') return numeric
  if (operands.length === 1) return 'number'
  if (operands.includes('string')) return 'string'
  return operands.every((name) => name === numeric) ? numeric : undefined
}

function typeOfValue(
  node: ValueNode,
  precision: Precision,
  frame: Frame,
  resolver: Resolver,
): Type {
  const place = placeIn(frame.file, node)
  const { typescript } = frame.file
  const inner = (item: ValueNode): Ref =>
    resolver.refs.of(
      typeOfValue(item, precision === 'exact' ? 'exact' : 'wide', frame, resolver),
      place,
    )
  switch (node.kind) {
    case 'literal':
      if (node.value === null) return typescript ? { kind: 'null' } : UNTYPED
      return precision === 'wide' ? widen(primitiveOf(node.value)) : primitiveOf(node.value)
    case 'bigint':
      return { kind: 'primitive', name: 'bigint' }
    case 'template':
      return { kind: 'primitive', name: 'string' }
    case 'function':
      return { kind: 'function' }
    case 'as-const':
      return typeOfValue(node.value, 'exact', frame, resolver)
    case 'cast':
    case 'new':
      return resolver.ref(node.type, frame).get()
    case 'reference': {
      const type = typeOfName(node.path, frame, place, resolver)
      if (type.kind === 'invalid' && !typescript) return UNTYPED
      return precision === 'wide' ? widen(type) : type
    }
    case 'operation': {
      const operands = node.operands.map((operand) => primitiveIn(inner(operand).get()))
      const name = resultOf(node.operator, operands)
      return name ? { kind: 'primitive', name } : unseen(place)
    }
    case 'array': {
      const items = node.items.flatMap((item) => {
        const spread = item.kind === 'spread' ? inner(item.value).get() : undefined
        return spread?.kind === 'tuple' && !spread.rest
          ? spread.elements.map(({ type }) => type)
          : [inner(item)]
      })
      if (precision === 'exact')
        return { kind: 'tuple', elements: items.map((type) => ({ type, optional: false })) }
      const element = items.length > 0 ? unionOf(items.map((item) => item.get())) : unseen(place)
      return { kind: 'array', element: resolver.refs.of(element, place) }
    }
    case 'object': {
      const open =
        node.entries.length === 0 || node.entries.some(({ value }) => value.kind === 'spread')
      if (open) return unseen(place)
      const fields = node.entries.map((entry) =>
        plainField(entry.name, placeIn(frame.file, entry), inner(entry.value)),
      )
      return { ...emptyStruct(frame.holder), fields }
    }
    case 'spread':
    case 'code':
      return unseen(place)
  }
}
