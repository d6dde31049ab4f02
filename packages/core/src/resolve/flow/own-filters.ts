import type { Syntax } from '../compiler/compiler.ts'
import type { Tree } from '../compiler/tree.ts'

const METHODS = /^(?:extract|stringify|clean|accept|patch|can)$/

/** The method of `permissions()` that a call calls, in whichever copy of our package. None of these changes its arguments. */
export function permissionsMethodOf({ expression }: Syntax, tree: Tree): string | undefined {
  const name = expression?.name ?? expression
  if (!METHODS.test(name?.text ?? '')) return undefined
  // After `const { extract } = Users`, only the function's type leads to the method.
  const method = tree.symbolOf(tree.compiler.typeAt(expression!))
  const isOurs = (holder: Syntax): boolean =>
    holder.name?.text === 'Permissions' &&
    tree.membersOf(holder).some((one) => one.name?.text === 'copyProvided')
  return method && tree.keptDeclarations(method).some(({ node }) => isOurs(node().parent))
    ? name!.text
    : undefined
}
