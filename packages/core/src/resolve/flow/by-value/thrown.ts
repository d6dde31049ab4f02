import type { Syntax } from '../../compiler/compiler.ts'
import { callAt } from '../calls.ts'
import type { Cell } from '../cell.ts'
import type { Flow } from '../flow.ts'
import type { Frame } from '../frame.ts'

/** What the functions that a `try` block calls by name throw with data of their own: `throw new Conflict('taken', row)`. */
export function thrownBelow(block: Syntax, frame: Frame, flow: Flow): Cell {
  const { tree, functions, variables, expressions } = flow
  const own = (node: Syntax): Syntax[] => tree.within(node, (one) => !tree.isFunction(one))
  const hasData = ({ expression }: Syntax): boolean =>
    [...(expression!.arguments ?? [])].some(
      (one) => !flow.packages.isScalar(tree.compiler.typeAt(one)),
    )
  return flow.lazy(() => {
    const cells = own(block).flatMap((node) => {
      const callee = tree.is(node, 'CallExpression') ? tree.functionCalledBy(node) : undefined
      const thrown = callee
        ? own(callee.body!).filter((one) => tree.is(one, 'ThrowStatement') && hasData(one))
        : []
      if (thrown.length === 0) return []
      const call = callAt(node, tree.unwrapped(node.expression!), frame, flow)
      const run = functions.closure(callee!, variables.frameOf(callee!, frame)).run(call)
      return thrown.map((one) => expressions.of(one.expression!, run))
    })
    return flow.join(...cells)
  })
}
