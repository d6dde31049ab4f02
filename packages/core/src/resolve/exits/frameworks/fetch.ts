import type { Syntax } from '../../compiler/compiler.ts'
import { type Context, type Framework, sending } from './framework.ts'

/** `Request` and `Response`, whether the compiler, Node, Bun or Cloudflare declares them. */
export function fetchApi({ flow: { tree }, received }: Context): Framework {
  const has = (node: Syntax | undefined, name: string): boolean =>
    !!node && !!tree.propertyType(tree.compiler.typeAt(node), name)
  return {
    packages:
      /\/lib\.(?:dom|webworker)\.d\.ts$|\/node_modules\/(?:@types\/node|undici(?:-types)?|bun-types|srvx|fetchdts|h3|@cloudflare\/workers-types)\//,
    isPlatform: true,
    calls: /^(?:Response|json|formData|text)$/,
    exitsOf({ node, name, arguments: [body] }) {
      const makesResponse = (name === 'Response' || name === 'json') && has(node, 'statusText')
      return makesResponse ? sending(body) : []
    },
    // A fetched response has the same methods, and no `method`.
    resultOf: ({ node }) =>
      has(node.expression!.expression, 'method') ? received(node) : undefined,
    properties: /^searchParams$/,
    propertyOf: ({ node }) => received(node),
  }
}
