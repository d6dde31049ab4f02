import type { Cell } from '../../flow/cell.ts'
import { type Key, Value } from '../../flow/value.ts'
import type { Context } from './framework.ts'

/** An untyped object in which middleware hands values on. A key holds all that is assigned to it anywhere: `res.locals.user = row`. */
export class Locals extends Value {
  readonly #name: string
  readonly #index: Context['index']

  /** `name` is the property that holds it. */
  constructor({ flow, index }: Context, name: string) {
    super(flow)
    this.#name = name
    this.#index = index
  }

  protected fill({ name, properties }: Key, into: Cell): void {
    const { tree, expressions, variables, byValue } = this.flow
    const assigned = this.#index.paths
      .flatMap((path) => this.#index.assignmentsIn(tree.compiler.file(path)!, name))
      .filter(({ left }) => left!.expression!.name?.text === this.#name)
    for (const { right } of assigned)
      into.include(expressions.of(right!, variables.frameOf(right!)))
    const [typed] = properties?.() ?? []
    if (assigned.length === 0)
      into.include(
        typed ? byValue!.types.ofType(tree.compiler.typeOf(typed)) : byValue!.unknown.alone,
      )
  }
}
