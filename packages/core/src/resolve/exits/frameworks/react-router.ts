import { type Context, type Framework, packagesNamed, returning, sending } from './framework.ts'

const NAMES = ['react-router(?:-dom)?', '@react-router/[\\w-]+', '@remix-run/[\\w-]+']
/** A router in the browser has loaders too, so only a package that runs them on a server counts. */
const ON_SERVER = /"(?:@react-router\/(?:dev|node|serve)|@remix-run\/(?:dev|node|cloudflare|deno))"/

/** React Router as a framework, and Remix. */
export function reactRouter({ flow, index, received }: Context): Framework {
  const packages = packagesNamed(...NAMES)
  return {
    packages,
    calls: /^(?:data|json|defer)$/,
    exitsOf: ({ arguments: [body] }) => sending(body),
    exitsIn(file, path) {
      const exported = index.exportsOf(file)
      const handlers = [exported.get('loader'), exported.get('action')].filter((one) => !!one)
      if (handlers.length === 0) return []
      const imports = flow.tree.compiler.importsOf(path)
      const usesRouter = imports.some(
        (one) => packages.test(one.path ?? '') || one.specifier.includes('/+types/'),
      )
      const isInRoutes = /\/routes\/|\/root\.[jt]sx$/.test(path)
      const isRoute = ON_SERVER.test(index.packageOf(path)?.text ?? '')
        ? usesRouter || isInRoutes || path.endsWith('x')
        : usesRouter && isInRoutes && /\/app\//.test(path)
      return isRoute ? handlers.flatMap((one) => returning(one)) : []
    },
    properties: /^params$/,
    propertyOf: ({ node }) => received(node),
  }
}
