import { placeIn } from '../../diagnostics/problem.ts'
import type { TypeNode } from '../../read/outline.ts'
import { enumMembers, typeOfEnumMember } from './enums.ts'
import { globalBehind, globalType, isLibraryType, VALUE_TYPES } from './globals.ts'
import { type Binding, type Found, isFound } from '../modules/lookup.ts'
import {
  hasRules,
  invalid,
  isClass,
  membersOf,
  type Opaque,
  type Ref,
  type Type,
} from '../../model/model.ts'
import type { Frame, Resolver } from './resolver.ts'
import {
  isClassBinding,
  isHomeOfValueTypes,
  isValueClass,
  mayBeValueClass,
  seemsWellKnown,
} from './value-classes.ts'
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
  const opaqueType = (check: Opaque['check'], holds: Ref[] = typeArguments): Opaque => ({
    kind: 'opaque',
    name: node.path.at(-1)!,
    check,
    holds,
    place,
  })
  const opaque = (check: Opaque['check'], holds?: Ref[]): Ref =>
    here(() => opaqueType(check, holds))

  // Going by the import alone saves reading an ORM's declarations.
  const origin = base ? '' : originOfValueType(node, frame, resolver)
  if (isHomeOfValueTypes(origin)) return opaque('value')
  const found = node.ofValue
    ? findClass(node, frame, resolver)
    : find(node, node.path, frame, resolver)
  const [first] = found?.bindings ?? []
  const names = [name, node.path.at(-1), first?.declaration.name]
  const listed = !base && names.some((candidate) => resolver.opaque.has(candidate!))
  if (!found) {
    if (listed) return opaque('listed')
    return here(() => invalid('unsupported-type', place, `${name} is the result of an expression`))
  }
  const instanceOf = (): Ref => resolver.instance(found.bindings, typeArguments, place)

  const global = found.failure
    ? globalBehind(sourceOf(node, frame) ?? '', node.path.at(-1)!)
    : (!isFound(found) || found.global) && name
  const builtIn = global && globalType(global, typeArguments, place, resolver)
  // What a project adds to a type of the standard library matters only if it has rules.
  const tagged = (): boolean => found.bindings.some(mayHaveRules) && isTagged(instanceOf().get())
  if (builtIn && !(listed && builtIn.get().kind === 'invalid') && !tagged()) return builtIn
  const ofLibrary =
    global && (isLibraryType(global) || (builtIn && builtIn.get().kind !== 'opaque'))
  if (!first || ofLibrary) {
    if (listed) return opaque('listed', first && [...typeArguments, instanceOf()])
    if (isInstalled(origin)) return opaque('value')
    if (ofLibrary)
      return here(() =>
        invalid('unsupported-type', place, `${name} is a type of the standard library`),
      )
    const reason = found.failure ?? `${name} is neither declared nor imported here`
    return here(
      () => enumMember(node, frame, resolver) ?? invalid('unresolved-type', place, reason),
    )
  }
  if (first.declaration.kind === 'type-parameter') {
    return here(() => invalid('unbound-parameter', place, `${name} is a type parameter`))
  }
  const instance = instanceOf()
  if (base) return instance
  const packaged = isInstalled(first.file.path)
  if (listed) return opaque('listed', packaged ? typeArguments : [...typeArguments, instance])
  if (seemsWellKnown(found.bindings) || isInstalled(origin)) {
    if (isHomeOfValueTypes(first.file.path)) return opaque('value')
    return here(() =>
      isTagged(instance.get()) ? instance.get() : opaqueType('value', [...typeArguments, instance]),
    )
  }
  const foreign = packaged && found.bindings.some(isClassBinding)
  // The subject of a call has no holder, and stays a class.
  const valued = frame.holder !== '' && !packaged && found.bindings.some(mayBeValueClass)
  if (!foreign && !valued) return instance
  const ref = refs.make(foreign ? 'packaged' : 'valued', [instance], place, () => {
    const type = instance.get()
    if (valued)
      return type.kind === 'struct' && isValueClass(type)
        ? opaqueType('value', [...typeArguments, instance])
        : type
    if (type.kind === 'struct' && (hasRules(type) || !isClass(type))) return type
    const reason = `${name} is a class from a package, and has no permission tags`
    return { ...invalid('foreign-class', place, reason), holds: typeArguments }
  })
  // It is the same type, and no further level of type arguments.
  ref.depth = instance.depth
  return ref
}

function isTagged(type: Type): boolean {
  return membersOf(type).some((member) => member.kind === 'struct' && hasRules(member))
}

function mayHaveRules({ declaration }: Binding): boolean {
  if (!('extends' in declaration)) return declaration.kind === 'alias'
  const { members, extends: bases } = declaration
  return bases.length > 0 || [declaration, ...members].some(({ tags }) => tags.length > 0)
}

function find(node: Reference, path: string[], frame: Frame, { lookup }: Resolver): Found {
  return node.source
    ? lookup.imported(frame.file, node.source, path, 'type')
    : lookup.path(frame, path, 'type')
}

/** The type of the instances of a value, or `undefined` if that is for the compiler to work out. */
function findClass(node: Reference, frame: Frame, resolver: Resolver): Found | undefined {
  const values = resolver.lookup.path(frame, node.path, 'value')
  const types = find(node, node.path, frame, resolver)
  const [value] = values.bindings
  if (!value || (values.global && !isFound(types))) return types
  // A class is a value and a type at once, and a constructor may stand beside an interface of its name.
  const beside = ({ file, scope }: Binding): boolean =>
    value.file === frame.file ? file === value.file && scope === value.scope : file !== frame.file
  if (types.bindings.some(beside)) return types
  return isClassBinding(value) ? values : undefined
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

/** The file that `Types.ObjectId` and the like are imported from. Empty for any other name. */
function originOfValueType(node: Reference, frame: Frame, { workspace }: Resolver): string {
  const source = VALUE_TYPES.has(node.path.at(-1)!) ? sourceOf(node, frame) : undefined
  return (source !== undefined && workspace.locate(source, frame.file)) || ''
}

function enumMember(node: Reference, frame: Frame, resolver: Resolver): Type | undefined {
  if (node.path.length < 2) return undefined
  const { bindings } = find(node, node.path.slice(0, -1), frame, resolver)
  const member = enumMembers(bindings, resolver.constants).find(
    ({ name }) => name === node.path.at(-1),
  )
  return member && typeOfEnumMember(member)
}
