import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import { type Context, type Framework, packagesNamed, sending } from './framework.ts'
import { assignedLocals } from './locals.ts'
import { replacedByMiddleware } from './middleware.ts'
import { isUntyped, untypedExitsIn, untypedRequest } from './untyped.ts'

const PACKAGES = packagesNamed('@types/express', '@types/express-serve-static-core')
const ROUTES = /^(?:get|post|put|patch|delete|all|use)$/

export function express(context: Context): Framework {
  const bodyAt = (node: Syntax): Cell =>
    replacedByMiddleware(node, context) ?? context.received(node)
  const { flow, index } = context
  const locals = assignedLocals(context, 'locals')
  /** Whether a parameter has this position in a function that is given to a route. */
  const isOfHandler = (parameter: Syntax, position: number): boolean =>
    [...parameter.parent.parameters!][position] === parameter &&
    index
      .usesAsArgument(parameter.parent)
      .some((argument) =>
        [...flow.tree.above(argument)].some(
          (call) =>
            call.arguments &&
            ROUTES.test(index.nameOf(call)) &&
            PACKAGES.test(index.useOf(call).path),
        ),
      )
  return {
    packages: PACKAGES,
    calls: /^(?:jsonp?|send)$/,
    exitsOf: ({ owner, arguments: [body] }) => (owner === 'Response' ? sending(body) : []),
    exitsIn: (file) => untypedExitsIn(file, (parameter) => isOfHandler(parameter, 1), context),
    parameterOf: (parameter) =>
      [...parameter.parent.parameters!].length > 1 &&
      isUntyped(parameter, context) &&
      isOfHandler(parameter, 0)
        ? untypedRequest(parameter, context)
        : undefined,
    properties: /^(?:body|query|params|locals)$/,
    propertyOf({ node, name, owner }) {
      if (name === 'locals') return locals
      if (owner !== 'Request') return undefined
      return name === 'body' ? bodyAt(node) : context.received(node)
    },
  }
}
