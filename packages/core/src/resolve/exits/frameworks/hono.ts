import { Stripped } from '../../flow/by-value/stripped.ts'
import { type Context, type Framework, packagesNamed, sending } from './framework.ts'

export function hono({ flow, received }: Context): Framework {
  const { tree } = flow
  return {
    packages: packagesNamed('hono'),
    calls:
      /^(?:json|text|body|html|newResponse|writeSSE|write(?:ln)?|parseBody|formData|query|queries|param|valid)$/,
    exitsOf: ({ owner, arguments: [body] }) => (owner === 'HonoRequest' ? [] : sending(body)),
    resultOf({ node, name, owner }) {
      if (owner !== 'HonoRequest') return undefined
      // A validator's schema has stripped what its type doesn't name.
      return name === 'valid'
        ? Stripped.all(flow, received(node), tree.compiler.typeAt(node))
        : received(node)
    },
  }
}
