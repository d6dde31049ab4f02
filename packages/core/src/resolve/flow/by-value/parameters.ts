import { memoized } from '../../../memoized.ts'
import type { Syntax } from '../../compiler/compiler.ts'
import { callAt } from '../calls.ts'
import type { Cell } from '../cell.ts'
import type { Flow } from '../flow.ts'
import type { Frame } from '../frame.ts'
import type { Surroundings } from './index.ts'
import { FromCaller } from './marks.ts'

/** What a function is given when the search starts inside it. */
export class Parameters {
  readonly #flow: Flow
  readonly #surroundings: Surroundings

  constructor(flow: Flow, surroundings: Surroundings) {
    this.#flow = flow
    this.#surroundings = surroundings
  }

  /** What a parameter holds when its function is looked at without a call. `undefined` for a callback's. */
  of(parameter: Syntax, run: Frame): Cell | undefined {
    const flow = this.#flow
    const { tree } = flow
    const fn = parameter.parent
    const filled = this.#surroundings.parameter(parameter)
    if (filled) return filled
    if (this.#surroundings.hasCallers(fn)) return this.#fromCaller(run)
    const call = tree.callGiven(fn)
    if (!call)
      return parameter.type ? flow.byValue!.unknown.alone : flow.byValue!.types.ofNode(parameter)
    this.#runWrapper(call, run.parent!)
    return undefined
  }

  /** In `route(schema, (body) => …)`, the wrapper calls the handler in a function that only the framework runs. */
  #runWrapper(node: Syntax, frame: Frame): void {
    const flow = this.#flow
    const { tree, expressions, variables } = flow
    const wrapper = tree.functionCalledBy(node)
    if (!wrapper || flow.files.kindAt(wrapper) !== 'own') return
    const call = callAt(node, tree.unwrapped(node.expression!), frame, flow)
    const run = flow.functions.closure(wrapper, variables.frameOf(wrapper, frame)).run(call)
    const isGiven = (name: Syntax): boolean => {
      const symbol = tree.is(name, 'Identifier') && tree.symbolAt(name)
      const [declared] = symbol ? tree.compiler.declarationsOf(symbol) : []
      return (
        declared?.path === tree.compiler.pathOf(wrapper) &&
        variables.scopeOf(declared.node()) === wrapper
      )
    }
    for (const one of tree.within(wrapper.body!))
      if (tree.is(one, 'CallExpression') && isGiven(one.expression!.expression ?? one.expression!))
        expressions.of(one, variables.frameOf(one, run)).demand()
  }

  /** What `this` is in a method of a plain class, if the method is looked at without a call. A framework's classes have decorators. */
  self(run: Frame): Cell | undefined {
    const { tree } = this.#flow
    const method = run.node!
    const isPlain =
      tree.is(method.parent, 'ClassDeclaration') &&
      !tree.modifiersOf(method.parent).includes('Decorator')
    return !run.caller &&
      isPlain &&
      tree.isFunction(method) &&
      this.#surroundings.hasCallers(method)
      ? this.#fromCaller(run)
      : undefined
  }

  readonly #fromCaller = memoized((run: Frame): Cell => new FromCaller(this.#flow, run).alone)
}
