import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import { recordOf } from '../../flow/containers.ts'
import { type Context, type Exit, sending } from './framework.ts'

/** Whether the compiler knows nothing of a parameter, as in `async (req, res) => …` outside the route's call. */
export function isUntyped(parameter: Syntax, { flow: { tree } }: Context): boolean {
  return tree.compiler.factsOf(tree.compiler.typeAt(parameter)).kind === 'any'
}

/** Each `res.json(…)` of a file whose `res` has no type, but is a parameter for which `isResponse` holds. */
export function untypedExitsIn(
  file: Syntax,
  isResponse: (parameter: Syntax) => boolean,
  context: Context,
): Exit[] {
  const { tree } = context.flow
  return context.index.callsIn(file).flatMap((call) => {
    if (!/^(?:jsonp?|send)$/.test(call.expression!.name?.text ?? '')) return []
    let root = call
    while (root.expression) root = root.expression
    const declared = tree.is(root, 'Identifier') ? tree.declarationOf(root) : undefined
    const isMeant =
      tree.is(declared, 'Parameter') && isUntyped(declared!, context) && isResponse(declared!)
    return isMeant ? sending([...call.arguments!][0]) : []
  })
}

/** A request that has no type, with its data under the usual names. */
export function untypedRequest(parameter: Syntax, { flow, received }: Context): Cell {
  const names = flow.join(...['body', 'query', 'params'].map((name) => flow.constant(name).alone))
  return flow.join(recordOf(flow, names, received(parameter)), flow.byValue!.unknown.alone)
}
