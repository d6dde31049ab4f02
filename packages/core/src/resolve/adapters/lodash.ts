import type { Adapter, PackageCall } from '../flow/adapter.ts'
import type { Cell } from '../flow/cell.ts'
import { eachObject, listOf, MutableObject, Narrowed, recordOf } from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import { Closure } from '../flow/functions.ts'
import { REST, textOf } from '../flow/value.ts'

const LODASH = /\/node_modules\/(?:@types\/lodash(?:-es)?|es-toolkit)\/(?!fp)/
const MERGES = /^(?:assign(?:In)?|extend|merge|defaults(?:Deep)?)$/

/** The functions that take rows apart, which as any package's might give any field. */
export function lodashAdapter(flow: Flow): Adapter {
  return {
    writers: MERGES,
    writes({ path, node, arguments: [, ...others] }) {
      const [target] = node.arguments!
      if (!LODASH.test(path) || !target) return undefined
      return [
        {
          model: flow.byValue!.types.ofNode(target),
          data: flow.join(...others),
          action: 'update',
          target,
        },
      ]
    },
    call(call) {
      const [first, second] = call.arguments
      const isChained = /Wrapper|Chain|Collection|^Object$/.test(ownerOf(call, flow))
      if (!LODASH.test(call.path) || !first || call.spreadFrom !== undefined || isChained)
        return undefined
      const items = flow.sources.read(
        flow.lazy(() => flow.expressions.valuesIn(first, [...call.node.arguments!][0])),
        call.node,
      )
      const chosen = (): Cell => (second ? applied(second, items, call, flow) : items)
      const exact = flow.byValue && exactResult(call, first, flow)
      if (exact) return exact
      switch (call.name) {
        case 'pick':
        case 'omit':
          return narrowed(call, flow)
        case 'get':
          return second && flow.join(atPath(first, second, call, flow), call.arguments[2])
        case 'map':
          return listOf(flow, chosen())
        case 'sumBy':
        case 'meanBy':
          return flow.packages.scalarFrom(chosen(), call.node)
        case 'size':
        case 'isEmpty':
          return flow.packages.scalarFrom(flow.notesOf(first))
        case 'countBy':
          return recordOf(flow, chosen(), flow.clean)
        case 'keyBy':
          return recordOf(flow, chosen(), items)
        case 'groupBy':
          return recordOf(flow, chosen(), listOf(flow, items))
        default:
          return undefined
      }
    },
  }
}

/** For the search for exits, which takes the keys from wherever they come, and follows what is merged. */
function exactResult(
  { name, arguments: given }: PackageCall,
  first: Cell,
  flow: Flow,
): Cell | undefined {
  const others = flow.join(...given.slice(1))
  const copy = (cell: Cell): Cell => flow.join(cell, new MutableObject(flow).alone)
  if (/^(?:pickBy|omitBy|clone(?:Deep)?)$/.test(name)) return copy(first)
  if (MERGES.test(name)) {
    eachObject(first, (target) => target.assign(others))
    return flow.join(first, others)
  }
  if (name !== 'pick' && name !== 'omit') return undefined
  const keys = flow.join(others, flow.items(others))
  const without = (cell: Cell, paths: string[][], picks: boolean): Cell => {
    const named = (key: string): string[][] => paths.filter(([head]) => head === key)
    const inner = [...new Set(paths.filter((path) => path.length > 1).map(([head]) => head!))]
    const rests = inner.map((key) =>
      recordOf(
        flow,
        flow.constant(key).alone,
        without(
          flow.find(cell, key),
          named(key).map((path) => path.slice(1)),
          picks,
        ),
      ),
    )
    const keeps = (key: string): boolean => !inner.includes(key) && named(key).length > 0 === picks
    return flow.join(Narrowed.all(flow, cell, keeps), ...rests)
  }
  return flow.cell((into) =>
    flow.settled([keys], () => {
      const paths = keys.values.flatMap((key) => textOf(key) ?? []).map((text) => text.split('.'))
      into.include(copy(without(first, paths, name === 'pick')))
    }),
  )
}

/** The interface that declares a method. Those of a chain take no collection. */
function ownerOf({ node, path }: PackageCall, { tree }: Flow): string {
  const name = LODASH.test(path) ? node.expression?.name : undefined
  const symbol = name && tree.symbolAt(name)
  return (symbol && tree.compiler.declarationsOf(symbol)[0]?.node().parent.name?.text) || ''
}

/** The results of an iteratee, which is a callback or a field's path. */
function applied(iteratee: Cell, items: Cell, call: PackageCall, flow: Flow): Cell {
  const isFunction = flow.structureOf(iteratee)
  const results = flow.functions.callBack(
    flow.filter(isFunction, (one) => one instanceof Closure),
    call,
    [items, flow.keys(call.arguments[0]!), call.arguments[0]!],
  )
  const others = flow.map(isFunction, (one) =>
    one instanceof Closure ? undefined : flow.packages.scalarFrom(items, call.node),
  )
  return flow.join(results, others, atPath(items, flow.notesOf(iteratee), call, flow))
}

/** `get(row, 'bank.iban')`. A path that isn't constant may lead anywhere. */
function atPath(owners: Cell, paths: Cell, { node }: PackageCall, flow: Flow): Cell {
  return flow.map(paths, (path) => {
    const steps = textOf(path)
      ?.split(/[.[\]]+/)
      .filter(Boolean)
    if (!steps || steps[0] === REST) return flow.sources.read(flow.contents(owners), node)
    return steps.reduce(
      (cell, step) => flow.expressions.computed(cell, flow.constant(step).alone, node),
      owners,
    )
  })
}

/** Only keys that stand in the call as plain names are sure to be all that is picked or omitted. */
function narrowed(call: PackageCall, flow: Flow): Cell | undefined {
  const { tree } = flow
  const written = [...call.node.arguments!]
    .slice(1)
    .flatMap((one) => [...(tree.is(one, 'ArrayLiteralExpression') ? one.elements! : [one])])
  if (!written.every((one) => tree.is(one, 'StringLiteral') && !/[.[]/.test(one.text!)))
    return undefined
  const names = written.map(({ text }) => text)
  const picks = call.name === 'pick'
  const kept = Narrowed.all(flow, call.arguments[0]!, (key) => names.includes(key) === picks)
  return flow.join(kept, new MutableObject(flow).alone)
}
