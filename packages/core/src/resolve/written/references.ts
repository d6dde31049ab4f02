import { placeIn } from '../../diagnostics/problem.ts'
import type { TypeNode } from '../../read/outline.ts'
import { isDeclarationFile } from '../../read/script.ts'
import { globalBehind, globalType, VALUE_CLASSES, VALUE_TYPES } from './globals.ts'
import { type Binding, type Found, isFound } from '../modules/lookup.ts'
import {
  hasRules,
  invalid,
  isClass,
  type Opaque,
  primitiveOf,
  type Ref,
  type Type,
} from '../../model/model.ts'
import type { Frame, Resolver } from './resolver.ts'
import { isInstalled } from '../modules/workspace.ts'

type Reference = TypeNode & { kind: 'reference' }

/** A type written by its name. A `base` is one that is extended, and is never opaque or foreign. */
export function namedType(node: Reference, frame: Frame, resolver: Resolver, base = false): Ref {
  const { refs } = resolver
  const place = placeIn(frame.file, node)
  const name = node.path.join('.')
  const typeArguments = node.arguments.map((argument) => resolver.ref(argument, frame))
  const here = (work: () => Type): Ref =>
    refs.make(`name ${refs.idOf(node)}`, typeArguments, place, work)
  const opaque = (check: Opaque['check'], holds: Ref[] = typeArguments): Ref =>
    here(() => ({ kind: 'opaque', name: node.path.at(-1)!, check, holds, place }))

  if (!base && isPackagedValueType(node, frame, resolver)) return opaque('value')
  const found = find(node, node.path, frame, resolver)
  const [first] = found.bindings
  const names = [name, node.path.at(-1), first?.declaration.name]
  const listed = !base && names.some((candidate) => resolver.opaque.has(candidate!))

  if (!first) {
    const global = found.failure
      ? globalBehind(sourceOf(node, frame) ?? '', node.path.at(-1)!)
      : !isFound(found) && name
    const builtIn = global && globalType(global, typeArguments, place, resolver)
    if (builtIn && !(listed && builtIn.get().kind === 'invalid')) return builtIn
    if (listed) return opaque('listed')
    const reason = found.failure ?? `${name} is neither declared nor imported here`
    return here(
      () => enumMember(node, frame, resolver) ?? invalid('unresolved-type', place, reason),
    )
  }
  if (first.declaration.kind === 'type-parameter') {
    return here(() => invalid('unbound-parameter', place, `${name} is a type parameter`))
  }
  const instance = resolver.instance(found.bindings, typeArguments, place)
  if (base) return instance
  const packaged = isInstalled(first.file.path)
  if (listed) return opaque('listed', packaged ? typeArguments : [...typeArguments, instance])
  const declaresClass = found.bindings.some(isClassBinding)
  const wellKnown =
    VALUE_TYPES.has(first.declaration.name) ||
    (declaresClass && VALUE_CLASSES.has(first.declaration.name))
  if (wellKnown && (packaged || isDeclarationFile(first.file.path))) {
    return opaque('value')
  }
  if (!packaged || !declaresClass) return instance
  return refs.make('packaged', [instance], place, () => {
    const type = instance.get()
    if (type.kind === 'struct' && (hasRules(type) || !isClass(type))) return type
    const reason = `${name} is a class from a package, and has no permission tags`
    return { ...invalid('foreign-class', place, reason), holds: typeArguments }
  })
}

function isClassBinding({ declaration }: Binding): boolean {
  return declaration.kind === 'class'
}

function find(node: Reference, path: string[], frame: Frame, { lookup }: Resolver): Found {
  return node.source
    ? lookup.imported(frame.file, node.source, path, 'type')
    : lookup.path(frame, path, 'type')
}

/** The module that a name is imported from, if the file has no other thing of that name. */
function sourceOf(node: Reference, { file }: Frame): string | undefined {
  const named = file.outline.scopes.flatMap(({ declarations }) =>
    declarations.filter(({ name }) => name === node.path[0]),
  )
  return (
    node.source ??
    (named.length === 1 && named[0]!.kind === 'import' ? named[0]!.source : undefined)
  )
}

/** Spots `Types.ObjectId` and the like by their import, which saves reading an ORM's declarations. */
function isPackagedValueType(node: Reference, frame: Frame, { workspace }: Resolver): boolean {
  const source = VALUE_TYPES.has(node.path.at(-1)!) ? sourceOf(node, frame) : undefined
  return source !== undefined && isInstalled(workspace.locate(source, frame.file) ?? '')
}

function enumMember(node: Reference, frame: Frame, resolver: Resolver): Type | undefined {
  if (node.path.length < 2) return undefined
  const member = find(node, node.path.slice(0, -1), frame, resolver)
    .bindings.flatMap(({ declaration }) => (declaration.kind === 'enum' ? declaration.members : []))
    .find(({ name }) => name === node.path.at(-1))
  return member && typeOfEnumMember(member)
}

export function typeOfEnumMember({ value }: { value?: string | number }): Type {
  if (value !== undefined) return primitiveOf(value)
  const members: Type[] = [
    { kind: 'primitive', name: 'number' },
    { kind: 'primitive', name: 'string' },
  ]
  return { kind: 'union', members }
}
