import type { Syntax } from '../../compiler/compiler.ts'
import { FromCaller } from '../../flow/by-value/marks.ts'
import type { Cell } from '../../flow/cell.ts'
import type { Flow } from '../../flow/flow.ts'
import { type Key, Value } from '../../flow/value.ts'
import type { Context } from './framework.ts'

/** An object in which middleware hands values on. A key holds all that is put under it anywhere, and else what its type says. */
export class Locals extends Value {
  readonly #putUnder: (name: string) => Syntax[]

  constructor(flow: Flow, putUnder: (name: string) => Syntax[]) {
    super(flow)
    this.#putUnder = putUnder
  }

  protected fill({ name, properties }: Key, into: Cell): void {
    const { tree, expressions, variables } = this.flow
    const { types, unknown } = this.flow.byValue!
    const put = this.flow.join(
      ...this.#putUnder(name).map((one) => expressions.of(one, variables.frameOf(one))),
    )
    const [typed] = properties?.() ?? []
    // What a helper puts there is its callers' to know, so there the type speaks too.
    const values = this.flow.map(put, (one) => (one instanceof FromCaller ? unknown : one))
    const all = this.#putUnder(name).length > 0 ? values : unknown.alone
    into.include(typed ? types.through(all, tree.compiler.typeOf(typed)) : all)
  }
}

/** The locals that are filled as `res.locals.user = row`. `holder` is the name of that property. */
export function assignedLocals({ flow, index }: Context, holder: string): Cell {
  const putUnder = (name: string): Syntax[] =>
    index.paths
      .flatMap((path) => index.assignmentsIn(flow.tree.compiler.file(path)!, name))
      .filter(({ left }) => (left!.expression!.name ?? left!.expression!).text === holder)
      .map(({ right }) => right!)
  return new Locals(flow, putUnder).alone
}
