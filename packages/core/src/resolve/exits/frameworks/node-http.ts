import { type Context, type Framework, packagesNamed, sending } from './framework.ts'

/** The response of Node's own server, which Express, Next.js and others extend. */
export function nodeHttp({ flow: { tree } }: Context): Framework {
  return {
    packages: packagesNamed('@types/node'),
    isPlatform: true,
    calls: /^(?:end|write)$/,
    exitsOf({ node, arguments: [chunk] }) {
      const stream = node.expression!.expression
      // These methods are declared for all streams, and only a response has `writeHead`.
      return stream && tree.propertyType(tree.compiler.typeAt(stream), 'writeHead')
        ? sending(chunk)
        : []
    },
  }
}
