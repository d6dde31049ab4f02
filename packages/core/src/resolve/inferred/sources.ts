import type { Place } from '../../diagnostics/problem.ts'
import type { Field, Struct } from '../../model/model.ts'
import type { CompilerType, Syntax } from './compiler.ts'
import type { Inference } from './inference.ts'
import type { Reach } from './reach.ts'

/** What a mapped type's instance was made from. */
export interface Inputs {
  /** The object types whose fields it may have copied. */
  sources: Struct[]
  types: CompilerType[]
  isRecord: boolean
  /** Whether its values can have come out of another type at all, unlike those of a `Record`. */
  copies: boolean
  /** Whether it can have read from a record that is not among the sources. */
  missesRecords: boolean
  /** Keys that an `as` clause may have given to another field. */
  newNames: Set<string>
}

/** Where libraries keep the fields inside the type of a table or a schema. */
const CARRIERS = ['_', 'columns', 'shape', 'entries', 'properties', 'fields']

export function inputsOf(
  type: CompilerType,
  node: Syntax,
  reach: Reach,
  place: Field['place'],
  inference: Inference,
): Inputs {
  const { tree, files, reacher } = inference
  const { compiler } = tree
  const path = compiler.pathOf(node)
  const isRecord = compiler.isStandard(path) && node.parent.name?.text === 'Record'
  const plain = !tree.within(node.type ?? node).some((one) => tree.is(one, 'Identifier'))
  const own = files.kindOf(path) === 'own'
  // What the user's own mapped type names outright is no argument of it.
  const named = (own ? tree.within(node) : [])
    .flatMap((one) => {
      if (tree.is(one, 'TypeOperator')) return [one.type!]
      return tree.is(one, 'IndexedAccessType') && one.getStart() >= (node.type?.getStart() ?? 0)
        ? [one.objectType!]
        : []
    })
    .filter((one) => !reacher.isOpen(one))
  const types = isRecord ? [] : [...compiler.inputsOf(type), ...named.map(compiler.typeAt)]
  const sources = withCarried(types, inference).flatMap((input) =>
    inference.structsOf(input, reach, place),
  )
  const literals = node.nameType
    ? [
        ...tree.stringsOf(types),
        ...tree
          .within(node.nameType)
          .flatMap((one) => (tree.is(one, 'StringLiteral') ? one.text! : [])),
      ]
    : []
  const objects = types.some((input) =>
    tree.partsOf(input).some((part) => /object|tuple|array/.test(compiler.factsOf(part).kind)),
  )
  const reads = tree.within(node.type ?? node).some((one) => tree.is(one, 'IndexedAccessType'))
  return {
    sources,
    types,
    isRecord,
    copies: objects && !plain,
    missesRecords: isRecord
      ? [...reach.names].some(inference.rebuildsRecords)
      : !!compiler.hidesRecords && reads,
    newNames: new Set(literals),
  }
}

function withCarried(types: CompilerType[], { tree, files }: Inference): CompilerType[] {
  const { compiler } = tree
  const all = new Set(types)
  for (const type of all) {
    const objects = tree.partsOf(type).filter((part) => compiler.factsOf(part).kind === 'object')
    for (const { name, symbol } of objects.flatMap(compiler.propertiesOf)) {
      const [declared] = CARRIERS.includes(name) ? compiler.declarationsOf(symbol) : []
      if (declared && files.kindOf(declared.path) === 'library' && all.size < 32)
        all.add(compiler.typeOf(symbol))
    }
  }
  return [...all]
}

/** The same order under every compiler: the fullest first, since it has its bases' fields in order. */
export function inOrder(structs: Struct[]): Struct[] {
  return [...new Set(structs)].sort(
    (a, b) =>
      b.fields.length - a.fields.length || comparePlaces(a.fields[0]?.place, b.fields[0]?.place),
  )
}

export function comparePlaces(a: Place | undefined, b: Place | undefined): number {
  if (!a || !b) return +!!a - +!!b
  return a.file.path === b.file.path ? a.start - b.start : a.file.path < b.file.path ? -1 : 1
}
