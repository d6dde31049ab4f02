import type { Named, Syntax } from '../../compiler/compiler.ts'
import type { Tree } from '../../compiler/tree.ts'
import type { Cell } from '../cell.ts'
import { tupleOf } from '../containers.ts'
import { TRANSPARENT } from '../expressions.ts'
import type { Flow } from '../flow.ts'
import type { Frame } from '../frame.ts'
import { isSource } from '../sources.ts'
import { type Call, OtherKey, REST, textOf } from '../value.ts'

/** What a condition says of a variable that holds a key: that it is among some names, or is not. */
interface KeyTest {
  names: Cell
  isAmong: boolean
}

/** The keys that a use of a variable can be, given the `if`s around it and the `continue`s before it. */
export function keysAt(use: Syntax, symbol: Named, keys: Cell, frame: Frame, flow: Flow): Cell {
  const { tree } = flow
  const tests: KeyTest[] = []
  const add = (condition: Syntax, holds: boolean): number =>
    tests.push(...testsIn(condition, holds, symbol, frame, flow))
  for (let node = use; node.parent && !tree.isFunction(node); node = node.parent) {
    const { parent } = node
    if (tree.is(parent, 'IfStatement') && parent.expression !== node)
      add(parent.expression!, parent.thenStatement === node)
    else if (tree.is(parent, 'ConditionalExpression') && parent.condition !== node)
      add(parent.condition!, parent.whenTrue === node)
    else if (parent.right === node && operatorOf(parent, flow) === 'AmpersandAmpersandToken')
      add(parent.left!, true)
    else if (tree.is(parent, 'Block'))
      for (const statement of parent.statements!) {
        if (statement === node) break
        if (tree.is(statement, 'IfStatement') && leaves(statement.thenStatement!, tree))
          add(statement.expression!, false)
      }
  }
  return passing(keys, tests, flow)
}

/** What `keys.filter((key) => …)` or `entries.filter(([key]) => …)` keeps, if its callback tests the key. */
export function filteredByKey({ node, frame }: Call, items: Cell, flow: Flow): Cell | undefined {
  const { tree } = flow
  const [callback] = node.arguments ?? []
  const [parameter] = callback && tree.isFunction(callback) ? callback.parameters! : []
  const [first] = tree.is(parameter?.name, 'ArrayBindingPattern') ? parameter!.name!.elements! : []
  const name = (first ?? parameter)?.name
  if (!tree.is(name, 'Identifier')) return undefined
  const [only, ...others] = callback!.body!.statements ?? []
  const isReturn = tree.is(only, 'ReturnStatement') && others.length === 0
  const condition = only ? isReturn && only.expression : callback!.body
  const symbol = tree.symbolAt(name!)
  const isKey = first || tree.primitiveOf(tree.compiler.typeAt(name!))
  const tests = isKey && condition && symbol ? testsIn(condition, true, symbol, frame, flow) : []
  if (tests.length === 0) return undefined
  if (!first) return passing(items, tests, flow)
  return tupleOf(flow, passing(flow.find(items, '0'), tests, flow), flow.find(items, '1'))
}

/** Whether a statement ends in `continue`, `return` or the like. */
export function leaves(statement: Syntax, tree: Tree): boolean {
  const last = [...(statement.statements ?? [statement])].at(-1)
  return tree.is(last, 'ContinueStatement', 'ReturnStatement', 'ThrowStatement', 'BreakStatement')
}

function operatorOf(node: Syntax, { tree }: Flow): string {
  return tree.is(node, 'BinaryExpression', 'PrefixUnaryExpression')
    ? tree.compiler.operatorOf(node)
    : ''
}

function testsIn(node: Syntax, holds: boolean, symbol: Named, frame: Frame, flow: Flow): KeyTest[] {
  const { tree } = flow
  const inner = (part: Syntax, wanted = holds): KeyTest[] =>
    testsIn(part, wanted, symbol, frame, flow)
  const isKey = (one: Syntax | undefined): boolean =>
    tree.is(one, 'AsExpression')
      ? isKey(one!.expression)
      : tree.is(one, 'Identifier') && tree.symbolAt(one!) === symbol
  const valueOf = (one: Syntax): Cell =>
    flow.lazy(() => flow.expressions.of(one, flow.variables.frameOf(one, frame)))
  const operator = operatorOf(node, flow)
  if (TRANSPARENT.test(tree.compiler.kindOf(node))) return inner(node.expression!)
  if (operator === 'ExclamationToken') return inner(node.operand!, !holds)
  if (/^(?:AmpersandAmpersand|BarBar)Token$/.test(operator)) {
    const [left, right] = [inner(node.left!), inner(node.right!)]
    if (holds === (operator === 'AmpersandAmpersandToken')) return [...left, ...right]
    // `key === 'id' || key === 'name'`
    const isChoice = [left, right].every((side) => side.length === 1 && side[0]!.isAmong)
    return isChoice ? [{ names: flow.join(left[0]!.names, right[0]!.names), isAmong: true }] : []
  }
  if (/^(?:Equals|Exclamation)Equals/.test(operator)) {
    const other = isKey(node.left) ? node.right : isKey(node.right) ? node.left : undefined
    return other
      ? [{ names: valueOf(other), isAmong: holds === operator.startsWith('Equals') }]
      : []
  }
  if (operator === 'InKeyword' && isKey(node.left))
    return [{ names: flow.keys(valueOf(node.right!)), isAmong: holds }]
  const list = tree.is(node, 'CallExpression') && node.expression!.expression
  return list && /^(?:includes|has)$/.test(tree.calleeOf(node)) && isKey([...node.arguments!][0])
    ? [{ names: flow.items(valueOf(list)), isAmong: holds }]
    : []
}

function passing(keys: Cell, tests: KeyTest[], flow: Flow): Cell {
  return tests.reduce(
    (earlier, { names, isAmong }) =>
      flow.cell((into) =>
        flow.settled([earlier, names], () => {
          const listed = names.values.map((one) => textOf(one) ?? REST)
          if (listed.length === 0 || listed.includes(REST)) return into.include(earlier)
          earlier.each((key) => {
            // The taint of the object whose keys these are is no key.
            if (isSource(key)) return
            const name = textOf(key) ?? REST
            const earlierOnes = key instanceof OtherKey ? key.excluded : []
            if (name === REST && isAmong)
              return into.include(flow.filter(names, (one) => !earlierOnes.includes(textOf(one)!)))
            if (name === REST) return into.add(new OtherKey(flow, [...earlierOnes, ...listed]))
            if (listed.includes(name) === isAmong) into.add(key)
          })
        }),
      ),
    keys,
  )
}
