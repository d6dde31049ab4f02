import type { Syntax } from '../../compiler/compiler.ts'
import { bare } from '../../flow/by-value/marks.ts'
import type { Cell } from '../../flow/cell.ts'
import { Closure } from '../../flow/functions.ts'
import type { Context } from './framework.ts'

/**
 * The body as a handler finds it after `router.post(path, validate(schema), handler)`, where that
 * middleware does `req.body = schema.parse(req.body)`. One that drops the result changes nothing.
 */
export function replacedByMiddleware(read: Syntax, context: Context): Cell | undefined {
  const { flow, index } = context
  const { tree, expressions, variables } = flow
  const request = tree.unwrapped(read.expression ?? read.parent.parent.initializer ?? read)
  const parameter = tree.is(request, 'Identifier') ? tree.declarationOf(request) : undefined
  const handler = tree.is(parameter, 'Parameter') ? parameter!.parent : undefined
  const earlier = (handler ? index.usesAsArgument(handler) : []).map((argument) => {
    const calls = [...tree.above(argument)].filter((one) => tree.is(one, 'CallExpression'))
    const route = calls.find((one) => /^(?:post|put|patch|all|use)$/.test(tree.calleeOf(one)))
    return [...(route?.arguments ?? [])].filter(
      (one) => one.end < argument.getStart() && !one.text?.startsWith('/'),
    )
  })
  if (!earlier.some((all) => all.length > 0)) return undefined
  const assignedBy = (middleware: Syntax): Cell => {
    const value = expressions.of(middleware, variables.frameOf(middleware))
    return flow.map(flow.join(value, flow.items(value)), (one) => {
      const closure = bare(one)
      if (!(closure instanceof Closure) || !closure.node.body) return undefined
      const assignments = tree
        .within(closure.node.body)
        .filter(
          ({ left, operatorToken }) =>
            tree.is(operatorToken, 'EqualsToken') &&
            tree.is(left, 'PropertyAccessExpression', 'ElementAccessExpression') &&
            (tree.accessedBy(left!) ?? 'body') === 'body' &&
            tree.declarationOf(tree.unwrapped(left!.expression!)) ===
              [...closure.node.parameters!][0],
        )
      return flow.join(
        ...assignments.map(({ right }) =>
          expressions.of(right!, variables.frameOf(right!, closure.anyRun())),
        ),
      )
    })
  }
  const routes = earlier.map((all) =>
    flow.cell((into) => {
      const assigned = flow.join(...all.map(assignedBy))
      flow.settled([assigned], () =>
        into.include(assigned.values.length > 0 ? assigned : context.received(read)),
      )
    }),
  )
  return flow.join(...routes)
}
