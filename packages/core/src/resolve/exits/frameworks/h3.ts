import { strippedBy } from '../../adapters/parsed-values.ts'
import { Stripped } from '../../flow/by-value/stripped.ts'
import { type Context, type Framework, packagesNamed, returning, sending } from './framework.ts'
import { assignedLocals } from './locals.ts'

const HANDLES =
  /^(?:define(?:Cached)?(?:Event)?Handler|(?:cachedE|e)ventHandler|get|post|put|patch|delete|all|on)$/
const READS =
  /^(?:read(?:Validated|Raw)?Body|readFormData|get(?:Validated)?(?:Query|RouterParams?))$/

/** h3, and so the server routes of Nitro and Nuxt. */
export function h3(context: Context): Framework {
  const { flow, received } = context
  const locals = assignedLocals(context, 'context')
  const { tree } = flow
  return {
    packages: packagesNamed('h3', 'nitro(?:pack)?'),
    calls: new RegExp(`${HANDLES.source}|${READS.source}|^(?:send|createError|HTTPError)$`),
    exitsOf({ name, owner, arguments: [first, second, third] }) {
      if (name === 'send') return sending(second)
      if (name.endsWith('Error'))
        return sending(tree.optionIn(first, 'data') ?? tree.optionIn(second, 'data'))
      if (!HANDLES.test(name)) return []
      const handler = name === 'on' ? third : owner && second ? second : first
      const isInline = handler && (tree.isFunction(handler) || !owner)
      return isInline ? returning(tree.optionIn(handler, 'handler') ?? handler) : []
    },
    properties: /^context$/,
    propertyOf: () => locals,
    resultOf({ node, name }, [, validator]) {
      if (!READS.test(name)) return undefined
      if (!name.includes('Validated') || !validator) return received(node)
      // The validator is a schema, its `parse`, or a function of the project's.
      const own = flow.functions.callEach(
        flow.filter(validator, (one) => !one.guesses),
        { node, frame: flow.variables.frameOf(node), arguments: [received(node)] },
      )
      const type = flow.byValue!.types.resultTypeOf(node)
      const isTyped =
        !flow.byValue!.shapes.of(type).isOpen && !tree.isFunction([...node.arguments!][1]!)
      return isTyped
        ? Stripped.all(flow, received(node), type)
        : flow.join(own, strippedBy(validator, received(node), flow))
    },
  }
}
