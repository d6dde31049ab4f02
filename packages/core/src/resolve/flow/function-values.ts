import type { Cell } from './cell.ts'
import type { Flow } from './flow.ts'
import { type Call, ITEM, Value } from './value.ts'

/** A function that the analysis itself stands in for, such as the `resolve` of a promise. */
export class KnownFunction extends Value {
  readonly #run: (call: Call) => Cell

  constructor(flow: Flow, run: (call: Call) => Cell) {
    super(flow)
    this.#run = run
  }

  override get isMutable(): boolean {
    return true
  }

  protected fill(): void {}

  override call(call: Call): Cell {
    return this.#run(call)
  }
}

/** `list.push` or `set.add` as a value. Whoever calls it adds to that list, or to the one that is given as `this`. */
export function adderOf(lists: Cell, flow: Flow): Cell {
  return new KnownFunction(flow, ({ receiver, arguments: given, spreadFrom }) => {
    // `forEach` passes an item's position and its list too, of which `add` takes no notice.
    const items = flow.join(...(spreadFrom === undefined ? given.slice(0, 1) : given))
    flow
      .join(lists, receiver)
      .each((list) => list.write(ITEM, flow.join(items, flow.notesOf(flow.join(...given)))))
    return flow.clean
  }).alone
}

/** The result of `functions.bind(self, ...first)`. */
export function boundTo(functions: Cell, self: Cell, first: Cell[], flow: Flow): Cell {
  return new KnownFunction(flow, (call) => {
    const spreadFrom = call.spreadFrom === undefined ? undefined : call.spreadFrom + first.length
    const bound = { ...call, receiver: self, arguments: [...first, ...call.arguments], spreadFrom }
    return flow.map(
      functions,
      (value) => value.call(bound) ?? flow.packages.callUnknown(value, bound),
    )
  }).alone
}
