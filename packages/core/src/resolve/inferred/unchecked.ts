import { type Field, invalid, type Type } from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import type { CompilerType } from './compiler.ts'
import type { Inference } from './inference.ts'
import type { Reach } from './reach.ts'

type Place = Field['place']

/** Why an `any` is no free-form data: one that comes from a mistake could have been a tagged type. */
export function doubtAbout(
  certain: boolean,
  reach: Reach,
  place: Place,
  inference: Inference,
): Type | undefined {
  const { tree, files, reacher } = inference
  const { compiler } = tree
  const { unresolved, names } = reach
  if (unresolved) {
    const reason = `${unresolved.text} is not found, or its module has no types`
    return invalid('unresolved-type', files.placeOf(unresolved), reason)
  }
  const untyped = [...names].find(
    (node) =>
      !node.type &&
      node.initializer &&
      reacher.of(node).holders.size > 0 &&
      compiler.factsOf(compiler.typeAt(node.name!)).kind === 'any' &&
      compiler.textOf(compiler.typeAt(node.name!)) === 'any',
  )?.name
  if (untyped)
    return invalid(
      'unresolved-type',
      files.placeOf(untyped),
      `the compiler infers no type for ${untyped.text}`,
    )
  if (!certain) return undefined
  return invalid('unresolved-type', place, 'the compiler finds an error in it, or no end to it')
}

/** A type that the settings make opaque, by its own name or that of an alias. `convert` gives its model otherwise. */
export function listedType(
  type: CompilerType,
  reach: Reach,
  place: Place,
  convert: () => Type,
  inference: Inference,
): Type | undefined {
  const { tree, files, resolver } = inference
  const { compiler } = tree
  const { opaque, refs } = resolver
  if (opaque.size === 0) return undefined
  const facts = compiler.factsOf(type)
  const alias = [...reach.names].find(
    (node) =>
      tree.is(node, 'TypeAliasDeclaration') &&
      opaque.has(node.name!.text!) &&
      compiler.typeAt(node.name!) === type,
  )
  const names = [
    tree.symbolOf(type)?.name,
    facts.kind === 'error' && reach.unresolved?.text,
    alias?.name!.text,
  ]
  const name = names.find((one) => one && opaque.has(one))
  if (!name) return undefined
  const holds =
    facts.kind === 'object' ? facts.arguments.map((one) => inference.ref(one, reach, place)) : []
  const own =
    facts.kind === 'object' ? files.kindOf(tree.homeOf(type)) === 'own' : facts.kind !== 'error'
  if (own) holds.push(new LazyRef(() => refs.of(convert(), place)))
  return { kind: 'opaque', name, check: 'listed', holds, place }
}
