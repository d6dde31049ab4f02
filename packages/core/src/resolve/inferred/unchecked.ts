import { type Field, invalid, type Type } from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import type { CompilerType } from '../compiler/compiler.ts'
import { Cell } from '../flow/cell.ts'
import { LiteralObject } from '../flow/literals.ts'
import { Broken, Listed } from '../flow/value.ts'
import type { Inference } from './inference.ts'
import { type Provenance, unwrapped } from './provenance.ts'

type Place = Field['place']

/** Why an `any` is no free-form data: one that comes from a mistake could have been a tagged type. */
export function doubtAbout(
  certain: boolean,
  from: Provenance,
  place: Place,
  inference: Inference,
): Type | undefined {
  const broken = brokenIn(from, inference)
  if (broken) return invalid('unresolved-type', inference.files.placeOf(broken.name), broken.reason)
  if (!certain) return undefined
  return {
    ...invalid('unresolved-type', place, 'the compiler finds an error in it, or no end to it'),
    mend: 'Correct what tsc reports there, or write the type out, as the result type of the function or as a cast.',
  }
}

/** A name that leads nowhere, among the values at a place or what a package made those from. */
export function brokenIn(from: Provenance, { flow }: Inference): Broken | undefined {
  const values = new Set(from.values)
  for (const value of values) {
    if (value instanceof Broken) return value
    const inner = unwrapped(value)
    const layers =
      inner instanceof LiteralObject ? [flow.notesOf(flow.readAny(inner.alone))] : inner.layers()
    for (const layer of layers)
      if (layer instanceof Cell) for (const one of flow.solved(layer)) values.add(one)
  }
  return undefined
}

/** A type that the settings make opaque, by its own name or that of an alias. `convert` gives its model otherwise. */
export function listedType(
  type: CompilerType,
  from: Provenance,
  place: Place,
  convert: () => Type,
  inference: Inference,
): Type | undefined {
  const { tree, files, resolver } = inference
  const { compiler } = tree
  const { opaque, refs } = resolver
  if (opaque.size === 0) return undefined
  const facts = compiler.factsOf(type)
  const alias = from.values
    .flatMap((value) => (value instanceof Listed ? value.alias : []))
    .find((node) => compiler.typeAt(node.name!) === type)
  const names = [
    tree.symbolOf(type)?.name,
    facts.kind === 'error' && brokenIn(from, inference)?.name.text,
    alias?.name!.text,
  ]
  const name = names.find((one) => one && opaque.has(one))
  if (!name) return undefined
  const holds =
    facts.kind === 'object'
      ? facts.arguments.map((one) => inference.ref(one, from.withItems(), place))
      : []
  const own =
    facts.kind === 'object' ? files.kindOf(tree.homeOf(type)) === 'own' : facts.kind !== 'error'
  if (own) holds.push(new LazyRef(() => refs.of(convert(), place)))
  return { kind: 'opaque', name, check: 'listed', holds, place }
}
