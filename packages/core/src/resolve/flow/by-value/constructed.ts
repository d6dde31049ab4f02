import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import { MutableObject } from '../containers.ts'
import type { Flow } from '../flow.ts'
import { Closure } from '../functions.ts'
import type { Key } from '../value.ts'

/** What `new User()` makes. It has the methods of its class, and only the fields that were written to it. */
export class Constructed extends MutableObject {
  readonly #class: Syntax
  readonly #declared: Cell

  /** `declared` is any instance of the class. */
  constructor(flow: Flow, node: Syntax, declared: Cell) {
    super(flow)
    this.#class = node
    this.#declared = declared
  }

  override get instanceOf(): Syntax {
    return this.#class
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    super.fill(key, into)
    const declared = flow.find(this.#declared, key.name)
    into.include(flow.filter(declared, (value) => value instanceof Closure))
    // A getter, or a field that is injected.
    if (key.inCode) flow.solver.whenSettled(() => into.values.length > 0 || into.include(declared))
  }
}
