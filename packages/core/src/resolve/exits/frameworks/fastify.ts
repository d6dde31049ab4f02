import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import {
  type Context,
  type Exit,
  type Framework,
  packagesNamed,
  returning,
  sending,
} from './framework.ts'
import { bySchema } from './json-schemas.ts'

const PACKAGES = packagesNamed('fastify')
const ROUTES = /^(?:get|post|put|patch|delete|all|route)$/

/** Whether a key of `response` covers a status. Where the code doesn't show its status, any success is taken to be it. */
function isFor(key: string | undefined, status: string | undefined): boolean {
  if (key === undefined || key === 'default') return true
  return status ? key === status || key.toLowerCase() === `${status[0]}xx` : key.startsWith('2')
}

export function fastify({ flow, index, received }: Context): Framework {
  const { tree } = flow

  /** The schema of the route whose handler a node is in. */
  const schemaAround = (node: Syntax): Syntax | undefined =>
    [...tree.above(node)]
      .filter((one) => tree.isFunction(one))
      .flatMap((one) => index.usesAsArgument(one))
      .map((argument) => tree.callGiven(argument)!)
      .filter((call) => ROUTES.test(tree.calleeOf(call)) && PACKAGES.test(index.useOf(call).path))
      .map(schemaOf)[0]

  const schemaOf = (route: Syntax): Syntax | undefined =>
    [...route.arguments!].map((one) => tree.optionIn(one, 'schema')).find(Boolean)

  /** The `201` of `reply.code(201)`, in a node or in a statement before it. */
  const statusAt = (node: Syntax): string | undefined => {
    const around = [...tree.above(node)]
    const blocks = around.slice(
      0,
      around.findIndex((one) => tree.isFunction(one)),
    )
    const earlier = blocks
      .flatMap(({ statements = [] }) => [...statements])
      .filter((one) => one.end <= node.getStart() && tree.is(one, 'ExpressionStatement'))
    const codes = [node, ...earlier]
      .flatMap((one) => tree.within(one))
      .flatMap((one) =>
        one.arguments && /^(?:code|status)$/.test(tree.calleeOf(one)) ? [...one.arguments] : [],
      )
    return codes.find((one) => tree.is(one, 'NumericLiteral'))?.text
  }

  /** Only what a response's schema names is written. */
  const serializing = (schema: Syntax | undefined): Partial<Exit> => {
    const responses = tree.optionIn(schema, 'response')
    const all = responses ? tree.membersOf(tree.definitionOf(responses)) : []
    const serialize = (value: Cell, node: Syntax): Cell => {
      const meant = all.filter((one) =>
        isFor(
          tree.nameOf(one),
          statusAt(tree.is(node.parent, 'CallExpression') ? node.parent : node),
        ),
      )
      if (all.length > 0 && meant.length === 0) return value
      return flow.join(
        ...meant.map((one) =>
          bySchema(one.initializer ?? one.name ?? one, value, 'response', flow),
        ),
      )
    }
    return responses ? { serialize } : {}
  }

  return {
    packages: PACKAGES,
    calls: new RegExp(`${ROUTES.source}|^send$`),
    exitsOf({ node, name, owner, arguments: given }) {
      if (name === 'send') return sending(given[0], serializing(schemaAround(node)))
      if (owner !== 'FastifyInstance') return []
      const handler =
        given.map((one) => tree.optionIn(one, 'handler')).find(Boolean) ?? given.at(-1)
      return returning(handler, serializing(schemaOf(node)))
    },
    properties: /^(?:body|query|params)$/,
    propertyOf({ node, name, owner }) {
      if (owner !== 'FastifyRequest') return undefined
      const schema = tree.optionIn(schemaAround(node), name === 'query' ? 'querystring' : name)
      return schema ? bySchema(schema, received(node), 'request', flow) : received(node)
    },
  }
}
