import { type Context, type Framework, packagesNamed, sending } from './framework.ts'
import { assignedLocals } from './locals.ts'

const PACKAGES = packagesNamed('(?:@types/)?koa(?:-[\\w-]+|__\\w+)?', '@koa/[\\w-]+')

export function koa(context: Context): Framework {
  const { index, received } = context
  const state = assignedLocals(context, 'state')
  return {
    packages: PACKAGES,
    exitsIn: (file) =>
      index.assignmentsIn(file, 'body').flatMap(({ left, right }) => {
        const { path, owner } = index.useOf(left!)
        return PACKAGES.test(path) && !owner.endsWith('Request') ? sending(right) : []
      }),
    properties: /^(?:body|query|params|state)$/,
    propertyOf({ node, name, owner }) {
      if (name === 'state') return state
      // `ctx.body` is the response's.
      const isResponse = name === 'body' && !owner.endsWith('Request')
      return isResponse ? undefined : received(node)
    },
  }
}
