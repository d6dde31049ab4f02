import type { CompilerType } from '../../compiler/compiler.ts'
import { Stripped } from '../../flow/by-value/stripped.ts'
import { type Context, type Framework, packagesNamed, sending } from './framework.ts'
import { Locals } from './locals.ts'

const PACKAGES = packagesNamed('hono')
const SENDS = /^(?:json|text|body|html|newResponse|writeSSE|write(?:ln)?)$/

export function hono({ flow, index, received }: Context): Framework {
  const { tree } = flow
  const variables = new Locals(flow, (name) =>
    index.callsNamed('set').flatMap((call) => {
      const [key, value] = call.arguments ?? []
      return value && key!.text === name && PACKAGES.test(index.useOf(call).path) ? [value] : []
    }),
  ).alone
  return {
    packages: PACKAGES,
    calls: new RegExp(`${SENDS.source}|^(?:parseBody|formData|query|queries|param|valid|get)$`),
    exitsOf: ({ name, owner, arguments: [body] }) =>
      SENDS.test(name) && owner !== 'HonoRequest' ? sending(body) : [],
    resultOf({ node, name, owner, arguments: [key] }) {
      const type = (): CompilerType => tree.compiler.typeAt(node)
      if (owner === 'Context' && name === 'get' && tree.is(key, 'StringLiteral'))
        return flow.byValue!.types.through(flow.find(variables, key!.text!), type())
      if (owner !== 'HonoRequest') return undefined
      // A validator's schema has stripped what its type doesn't name.
      return name === 'valid' ? Stripped.all(flow, received(node), type()) : received(node)
    },
    properties: /^var$/,
    propertyOf: () => variables,
  }
}
