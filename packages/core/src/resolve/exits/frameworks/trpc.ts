import { strippedBy } from '../../adapters/parsed-values.ts'
import type { Syntax } from '../../compiler/compiler.ts'
import { Stripped } from '../../flow/by-value/stripped.ts'
import type { Cell } from '../../flow/cell.ts'
import { type Context, type Framework, packagesNamed, returning } from './framework.ts'
import { Locals } from './locals.ts'

export function trpc({ flow, index, received }: Context): Framework {
  const { tree } = flow

  /** The schema of the last `.output(…)` in a chain of calls. */
  const outputBefore = (call: Syntax): Syntax | undefined => {
    const inner = call.expression!.expression && tree.definitionOf(call.expression!.expression)
    if (!tree.is(inner, 'CallExpression')) return undefined
    return tree.calleeOf(inner!) === 'output' ? [...inner!.arguments!][0] : outputBefore(inner!)
  }

  /** What middleware hands on with `next({ ctx })`. The context's type loses the declarations of its keys. */
  const added = new Locals(flow, (name) =>
    index
      .callsNamed('next')
      .flatMap(
        (call) => tree.optionIn(tree.optionIn([...(call.arguments ?? [])][0], 'ctx'), name) ?? [],
      ),
  ).alone

  return {
    packages: packagesNamed('@trpc/server'),
    calls: /^(?:query|mutation|subscription)$/,
    exitsOf({ node, arguments: [resolver] }) {
      const schema = outputBefore(node)
      const serialize = (value: Cell): Cell =>
        strippedBy(flow.byValue!.types.ofNode(schema!), value, flow)
      return returning(resolver, schema ? { serialize } : {})
    },
    properties: /^(?:input|ctx)$/,
    propertyOf({ node, name }) {
      const type = tree.compiler.typeAt(node.name ?? node)
      // The input's schema has stripped what its type doesn't name.
      return name === 'input'
        ? Stripped.all(flow, received(node), type)
        : flow.join(added, flow.byValue!.types.ofType(type))
    },
  }
}
