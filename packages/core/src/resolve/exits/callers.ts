import { memoized } from '../../memoized.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { Tree } from '../compiler/tree.ts'
import { callAt } from '../flow/calls.ts'
import { MutableObject } from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import type { Frame } from '../flow/frame.ts'
import type { Call } from '../flow/value.ts'
import type { CodeIndex } from './code-index.ts'

/** A call site, or a JSX element, and the function that it runs. */
export interface Link {
  site: Syntax
  callee: Syntax
}

/** The declaration that gives a function its name: itself, or the variable or property that holds it. */
export function namedBy(fn: Syntax, tree: Tree): Syntax | undefined {
  let outer = fn.parent
  while (tree.unwrapped(outer) !== outer) outer = outer.parent
  return outer.initializer && !tree.is(outer, 'Parameter') ? outer : fn.name && fn
}

/** Gives the call sites of each of the project's functions, calls through an interface included. */
export function callersIn(index: CodeIndex, tree: Tree): (fn: Syntax) => Syntax[] {
  return memoized((fn) => {
    const named = namedBy(fn, tree)
    const runs = (declared: Syntax): boolean =>
      declared === fn ||
      declared === named ||
      (tree.isDeclaration(declared.parent) &&
        index.implementersOf(declared.parent).includes(named!.parent))
    return index.callsNamed(named?.name?.text ?? '\0').filter((site) => {
      const target = site.tagName ?? tree.unwrapped(site.expression!)
      const byName = tree.symbolAt(target.name ?? target)
      if (byName && tree.compiler.declarationsOf(byName).some(({ node }) => runs(node())))
        return true
      // `export default { update }` hides the function behind a property, but its type still leads to it.
      const byType = byName && tree.symbolOf(tree.compiler.typeAt(target))
      return !!byType && tree.compiler.declarationsOf(byType).some(({ node }) => node() === fn)
    })
  })
}

/** The frame in which a node runs at the end of a chain of calls, which starts at a function that nobody is taken to call. */
export function frameAfter(chain: readonly Link[], node: Syntax, flow: Flow): Frame {
  const { variables, functions, tree } = flow
  let run: Frame | undefined
  for (const { site, callee } of chain) {
    const frame = variables.frameOf(site, run)
    const call = site.tagName
      ? renderingOf(site, frame, flow)
      : callAt(site, tree.unwrapped(site.expression!), frame, flow)
    run = functions.closure(callee, variables.frameOf(callee, frame)).run(call)
  }
  return variables.frameOf(node, run)
}

/** The arguments of a call, or the values of an element's attributes. */
export function argumentsOf(site: Syntax, tree: Tree): Syntax[] {
  if (!site.attributes) return [...(site.arguments ?? [])]
  return tree
    .membersOf(site.attributes)
    .flatMap((one) => one.expression ?? one.initializer?.expression ?? [])
}

/** `<Card user={user} />` as the call `Card({ user })`. */
function renderingOf(node: Syntax, frame: Frame, flow: Flow): Call {
  const props = new MutableObject(flow)
  for (const { name, expression, initializer } of flow.tree.membersOf(node.attributes!)) {
    if (expression) props.assign(flow.expressions.of(expression, frame))
    else if (initializer?.expression)
      props.write(name!.text!, flow.expressions.of(initializer.expression, frame))
  }
  return { node, frame, arguments: [props.alone] }
}
