import { type Context, type Framework, packagesNamed, sending } from './framework.ts'

const PACKAGES = packagesNamed('(?:@types/)?koa(?:-[\\w-]+|__\\w+)?', '@koa/[\\w-]+')

export function koa({ flow: { tree }, index, received }: Context): Framework {
  return {
    packages: PACKAGES,
    exitsIn: (file) =>
      index.assignmentsIn(file, 'body').flatMap(({ left, right }) => {
        const { path, owner } = index.useOf(left!)
        return PACKAGES.test(path) && !owner.endsWith('Request') ? sending(right) : []
      }),
    properties: /^(?:body|query|params)$/,
    propertyOf({ node, name, owner }) {
      // `ctx.body` is the response's.
      const isResponse = name === 'body' && !owner.endsWith('Request')
      return isResponse || tree.is(node.parent, 'DeleteExpression') ? undefined : received(node)
    },
  }
}
