import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import type { Flow } from './flow.ts'
import { Closure } from './functions.ts'

const SAME =
  /^(?:Promise(?:Like)?|Awaited|Readonly|Partial|Required|NonNullable|NoInfer|Pick|Omit)$/
const LISTS = /^(?:(?:Readonly)?(?:Array|Set)|(?:Async)?Iterable|ArrayLike)$/

/** What a call gives to each type parameter, judged by where that stands in the parameters' types. */
export function inferTypeArguments(
  typeParameters: Syntax[],
  parameters: Syntax[],
  passed: Cell[],
  flow: Flow,
): Map<Syntax, Cell> {
  const inferred = new Map(typeParameters.map((parameter) => [parameter, flow.cell()]))
  if (inferred.size === 0) return inferred
  const byName = new Map(
    typeParameters.map((parameter) => [parameter.name!.text, inferred.get(parameter)!]),
  )
  const target = (node: Syntax): Cell | undefined =>
    flow.tree.is(node, 'TypeReference') ? byName.get(node.typeName!.text) : undefined
  for (const [at, { type }] of parameters.entries())
    if (type) match(type, passed[at]!, passed[at]!, target, flow)
  return inferred
}

/**
 * Takes a value apart as a written type does, and gives each part to the type parameter that stands
 * in its place. One in a place that we can't take apart gets `whole`, as a package's type would.
 */
export function match(
  pattern: Syntax,
  value: Cell,
  whole: Cell,
  target: (node: Syntax) => Cell | undefined,
  flow: Flow,
): void {
  const { tree } = flow
  const direct = target(pattern)
  if (direct) return direct.include(value)
  const targets = tree.within(pattern).flatMap((node) => target(node) ?? [])
  if (targets.length === 0) return
  const inner = (part: Syntax, cell: Cell): void => match(part, cell, whole, target, flow)
  const anywhere = (part: Syntax): void => {
    const described = flow.packages.described([whole]).alone
    for (const node of tree.within(part)) target(node)?.include(described)
  }
  const name = pattern.typeName?.text ?? ''
  const [first, second] = pattern.typeArguments ?? []
  if (first && SAME.test(name)) {
    if (second) anywhere(second)
    return inner(first, value)
  }
  if (first && LISTS.test(name)) return inner(first, flow.items(value))
  if (first && second && name === 'Record') {
    inner(first, flow.keys(value))
    return inner(second, flow.sources.read(flow.readAny(value), undefined))
  }
  switch (tree.compiler.kindOf(pattern)) {
    case 'ParenthesizedType':
    case 'TypeOperator':
    case 'OptionalType':
    case 'NamedTupleMember':
      return inner(pattern.type!, value)
    case 'UnionType':
    case 'IntersectionType':
      for (const part of pattern.types!) inner(part, value)
      return
    case 'ArrayType':
      return inner(pattern.elementType!, flow.items(value))
    case 'TupleType':
      return [...pattern.elements!].forEach((element, at, all) => {
        if (tree.is(element, 'RestType')) return inner(element.type!, value)
        const isPlaced = !all.slice(0, at).some((one) => tree.is(one, 'RestType'))
        inner(element, isPlaced ? flow.find(value, String(at)) : flow.items(value))
      })
    case 'TypeLiteral':
      for (const member of tree.membersOf(pattern)) {
        const key = tree.is(member, 'PropertySignature') ? tree.nameOf(member) : undefined
        if (key === undefined || !member.type) anywhere(member)
        else inner(member.type, flow.types.fieldType(flow.read(value, flow.named(key))))
      }
      return
    case 'FunctionType':
      for (const parameter of pattern.parameters!)
        if (tree.within(parameter).some((one) => tree.is(one, 'InferType'))) anywhere(parameter)
      return inner(pattern.type!, resultsOf(value, flow))
    default:
      return anywhere(pattern)
  }
}

/** What the functions in a cell give, for whatever arguments. */
export function resultsOf(functions: Cell, flow: Flow): Cell {
  return flow.map(functions, (value) => {
    if (value instanceof Closure) return value.anyResult()
    return value.isStructure ? flow.packages.described([value.alone]) : undefined
  })
}
