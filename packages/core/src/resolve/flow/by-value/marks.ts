import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import { View } from '../containers.ts'
import type { Flow } from '../flow.ts'
import type { Frame } from '../frame.ts'
import { type Call, Constant, type Key, Note, REST, Value } from '../value.ts'

/** `null` or `undefined`, so that `{ ...user, pin: undefined }` is seen to hold no pin. */
export class Absent extends Constant {}

/** A value of any shape, of which every part is of the same kind again. */
export abstract class Shapeless extends Value {
  protected fill(_key: Key, into: Cell): void {
    into.add(this)
  }

  protected override fillKeys(into: Cell): void {
    into.add(this.flow.constant(REST))
  }

  override inner(): Cell[] {
    return []
  }

  override call(_call: Call): Cell | undefined {
    return this.alone
  }
}

/** A value that wasn't followed. The next written type that it passes says what it is. */
export class Unknown extends Shapeless {}

/** What a request brought. It survives `String(x)` and `x.trim()`, as a field's taint does. */
export class RequestData extends Shapeless {
  /** Where it was read. */
  readonly node: Syntax

  constructor(flow: Flow, node: Syntax) {
    super(flow)
    this.node = node
  }

  override get isTaint(): boolean {
    return true
  }
}

/** A parameter of a function that is looked at without a call. Only its callers can say what it holds. */
export class FromCaller extends Shapeless {
  readonly run: Frame

  constructor(flow: Flow, run: Frame) {
    super(flow)
    this.run = run
  }

  override get isTaint(): boolean {
    return true
  }
}

/** What has passed `extract` or `accept`. It and all its parts are safe, whatever type they are given. */
export class Filtered extends Note {}

/** `JSON.stringify(value)`, and any text that it is put into. */
export class JsonText extends Note {
  readonly value: Cell

  constructor(flow: Flow, value: Cell) {
    super(flow)
    this.value = value
  }

  override get isTaint(): boolean {
    return true
  }
}

/** The value behind all views of it. */
export function bare(value: Value): Value {
  return value instanceof View ? bare(value.of) : value
}
