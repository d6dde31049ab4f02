import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import { leaves } from '../flow/by-value/key-tests.ts'
import { bare, RequestData } from '../flow/by-value/marks.ts'
import type { Cell } from '../flow/cell.ts'
import type { Flow } from '../flow/flow.ts'
import { permissionsMethodOf } from '../flow/own-filters.ts'
import type { Call, Value } from '../flow/value.ts'

/** The methods of `permissions()` that take the denied fields out of a value. */
export const READ_FILTERS = /^(?:extract|stringify|clean)$/

/** What a filter of `permissions()` gives. The result of `patch` is still the whole stored value. */
export function filteredBy(name: string, { arguments: [first] }: Call, flow: Flow): Cell {
  const { filtered } = flow.byValue!
  if (name === 'patch' && first) return first
  // `extract` asks who may read, so it doesn't make a body safe to write.
  const isReceived = (value: Value): boolean => bare(value) instanceof RequestData
  return flow.join(
    filtered.alone,
    first && name !== 'accept' ? flow.filter(first, isReceived) : undefined,
  )
}

/** The `T` of an expression that holds `permissions<T>()`. */
export function subjectOf(rules: Syntax, { tree }: Flow): CompilerType | undefined {
  const facts = tree.partsOf(tree.compiler.typeAt(rules)).map(tree.compiler.factsOf)
  return facts.flatMap((one) =>
    one.kind === 'object' && one.symbol?.name === 'Permissions' ? one.arguments : [],
  )[0]
}

/** Whether code runs only if `Users.can(who, action, 'name')` holds. */
export function isAskedFor(name: string, node: Syntax, { tree }: Flow): boolean {
  const asks = (condition: Syntax): boolean =>
    tree
      .within(condition)
      .some(
        (one) =>
          tree.is(one, 'CallExpression') &&
          [...one.arguments!][2]?.text === name &&
          permissionsMethodOf(one, tree) === 'can',
      )
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner
    const isBranch = parent.thenStatement === inner || parent.whenTrue === inner
    if (isBranch && asks(parent.condition ?? parent.expression!)) return true
    if (
      parent.right === inner &&
      tree.is(parent.operatorToken, 'AmpersandAmpersandToken') &&
      asks(parent.left!)
    )
      return true
    // `if (!Users.can(…)) throw …`
    const earlier = [...(parent.statements ?? [])].filter(
      (one) => one.end < inner.end && one.thenStatement,
    )
    if (earlier.some((one) => leaves(one.thenStatement!, tree) && asks(one.expression!)))
      return true
  }
  return false
}
