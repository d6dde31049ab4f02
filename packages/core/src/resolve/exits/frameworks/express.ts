import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import { type Context, type Framework, packagesNamed, sending } from './framework.ts'
import { replacedByMiddleware } from './middleware.ts'

export function express(context: Context): Framework {
  const bodyAt = (node: Syntax): Cell =>
    replacedByMiddleware(node, context) ?? context.received(node)
  return {
    packages: packagesNamed('@types/express', '@types/express-serve-static-core'),
    calls: /^(?:jsonp?|send)$/,
    exitsOf: ({ owner, arguments: [body] }) => (owner === 'Response' ? sending(body) : []),
    properties: /^(?:body|query|params)$/,
    propertyOf({ node, name, owner }) {
      if (owner !== 'Request') return undefined
      return name === 'body' ? bodyAt(node) : context.received(node)
    },
  }
}
