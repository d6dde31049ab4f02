import type { CompilerType, Named, Syntax } from '../compiler/compiler.ts'
import type { Cell } from '../flow/cell.ts'
import type { Flow } from '../flow/flow.ts'
import type { Call } from '../flow/value.ts'

/** The methods of `permissions()` that take the denied fields out of a value. */
export const READ_FILTERS = /^(?:extract|stringify|clean)$/
const FILTERS = /^(?:extract|stringify|clean|accept|patch)$/

/** Whether a name is one of the filters of our own `Permissions`, in whichever copy of the package. */
export function isFilter(symbol: Named | null | undefined, { tree }: Flow): boolean {
  if (!symbol || !FILTERS.test(symbol.name)) return false
  return tree.keptDeclarations(symbol).some(({ node }) => {
    const holder = node().parent
    return (
      holder.name?.text === 'Permissions' &&
      tree.membersOf(holder).some(({ name }) => name?.text === 'copyProvided')
    )
  })
}

/** What such a filter gives. The result of `patch` is still the whole stored value. */
export function filteredBy(name: string, { arguments: [first] }: Call, flow: Flow): Cell {
  const { filtered } = flow.byValue!
  return name === 'patch' && first ? first : filtered.alone
}

/** The `T` of an expression that holds `permissions<T>()`. */
export function subjectOf(rules: Syntax, { tree }: Flow): CompilerType | undefined {
  const facts = tree.partsOf(tree.compiler.typeAt(rules)).map(tree.compiler.factsOf)
  return facts.flatMap((one) =>
    one.kind === 'object' && one.symbol?.name === 'Permissions' ? one.arguments : [],
  )[0]
}
