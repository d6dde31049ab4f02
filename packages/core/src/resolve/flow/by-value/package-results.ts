import type { CompilerType, Syntax } from '../../compiler/compiler.ts'
import type { PackageCall } from '../adapter.ts'
import type { Cell } from '../cell.ts'
import { listOf, MutableObject } from '../containers.ts'
import type { Flow } from '../flow.ts'
import { Closure } from '../functions.ts'
import { jsonResult } from './json.ts'
import { bare, Shapeless } from './marks.ts'

/**
 * What a package's function gives, where no adapter knows it. A proof must assume that it gives back
 * anything. A search would then cry wolf at `sendMail(user)`, so here the result's type decides.
 */
export function packageResult(call: PackageCall, flow: Flow): Cell {
  const { tree, packages } = flow
  const byValue = flow.byValue!
  const { shapes } = byValue
  const { node, name, path, receiver } = call
  const known = jsonResult(call, flow)
  if (known) return known
  const type = byValue.types.resultTypeOf(node)
  const shape = shapes.of(type)
  const given = flow.join(receiver, ...call.arguments)
  const callbacks = callbackResults(call, flow)
  if (tree.leavesOf(type).every((leaf) => tree.primitiveOf(leaf)?.name === 'boolean'))
    return flow.clean
  // `pin.slice(0, 2)` and `new Date(birthday)` keep the value. A hash or a token doesn't.
  const isConversion =
    (tree.compiler.isStandard(path) && !/crypto|fetch/i.test(call.owner + name)) ||
    /\/@types\/node\/(?:buffer|url)/.test(path)
  if (isConversion && !shape.isOpen)
    return packages.scalarFrom(
      flow.join(
        given,
        callbacks,
        name === 'join' ? flow.items(flow.join(given, flow.items(given))) : undefined,
      ),
      node,
    )
  if (shape.objects.length === 0 && !shape.isOpen)
    return flow.join(flow.clean, flow.notesOf(callbacks))

  const written = [...(node.arguments ?? [])]
  const functions = flow.filter(
    flow.join(...call.arguments),
    (value) => bare(value) instanceof Closure,
  )
  // `cache(fn)` and `asyncHandler(fn)` give a function that runs theirs.
  const isWrapper = shape.objects.some((one) => tree.compiler.resultsOf(one, 'call').length > 0)
  const isAlike = (other: CompilerType): boolean =>
    tree
      .leavesOf(other)
      .some((leaf) => !packages.isScalar(leaf) && tree.leavesOf(type).includes(leaf))
  const isData = (one: Syntax): boolean => resultsOf(one, flow).length === 0
  // `sortBy(users)` gives the very objects that it got, and `retry(() => query)` those of its callback.
  const alike = written.flatMap((one, at) => {
    if (!isData(one)) return shape.isOpen || resultsOf(one, flow).some(isAlike) ? callbacks : []
    return isAlike(tree.compiler.typeAt(one)) ? call.arguments[at]! : []
  })
  const own = receiver && node.expression?.expression
  if (own && !shape.isOpen && isAlike(tree.compiler.typeAt(own))) alike.push(receiver)
  if (alike.length > 0 && !isWrapper) return reshaped(flow.join(...alike), type, flow)

  const isUnnamed = shape.objects.some((one) => !shapes.isPackaged(one))
  const objects = written.flatMap((one, at) =>
    isUnnamed && isData(one) ? call.arguments[at]! : [],
  )
  const made = flow.filter(
    flow.structureOf(flow.join(callbacks, ...objects)),
    (value) => !(bare(value) instanceof Shapeless),
  )
  return flow.join(
    byValue.types.ofType(
      type,
      flow.join(packages.withoutLists(made), flow.items(made), ...(call.typeArguments ?? [])),
    ),
    isWrapper ? functions : undefined,
  )
}

/** What an argument gives if it is a function. */
function resultsOf(argument: Syntax, { tree }: Flow): CompilerType[] {
  return tree
    .optionsOf(tree.compiler.typeAt(argument))
    .flatMap((one) => (tree.symbolOf(one) ? tree.compiler.resultsOf(one, 'call') : []))
}

/** Runs the callbacks among the arguments. Their parameters hold what their types say, or the items of the first argument. */
function callbackResults(call: PackageCall, flow: Flow): Cell {
  const { tree } = flow
  const byValue = flow.byValue!
  const [first] = call.node.arguments ?? []
  const results = flow.map(flow.join(...call.arguments), (value) => {
    const closure = bare(value)
    if (!(closure instanceof Closure) || !closure.node.body) return undefined
    const given = [...closure.node.parameters!].map((parameter) =>
      flow.lazy(() => {
        const leaves = (node: Syntax): CompilerType[] => tree.leavesOf(tree.compiler.typeAt(node))
        const isItem = first && leaves(parameter).some((leaf) => leaves(first).includes(leaf))
        // `form.forEach((value, key) => …)`
        const carried =
          call.receiver &&
          call.name === 'forEach' &&
          flow.filter(call.receiver, (one) => one.isTaint)
        if (carried) return flow.join(carried, byValue.types.ofNode(parameter))
        return isItem
          ? flow.expressions.valuesIn(call.arguments[0]!, first)
          : byValue.types.ofNode(parameter)
      }),
    )
    return closure.call({ node: call.node, frame: call.frame, arguments: given })
  })
  results.demand()
  return results
}

/** The same objects, as a list or one by one, whichever the type says. */
function reshaped(values: Cell, type: CompilerType, flow: Flow): Cell {
  const { tree, packages } = flow
  const { isOpen } = flow.byValue!.shapes.of(type)
  const single = flow.join(packages.withoutLists(values), flow.items(flow.structureOf(values)))
  const isList = tree.isListOnceAwaited(type)
  // It may be a copy, to which code can write.
  return flow.join(
    isOpen ? values : isList ? listOf(flow, single) : single,
    new MutableObject(flow).alone,
  )
}
