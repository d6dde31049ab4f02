import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import { isPosition, Narrowed, recordOf, View } from '../containers.ts'
import type { Flow } from '../flow.ts'
import { isDeclaring } from '../sources.ts'
import { type Call, ITEM, type Key, textOf, type Value } from '../value.ts'
import { Constructed } from './constructed.ts'
import { bare } from './marks.ts'

/** A `delete`, or an assignment, that a statement makes to a variable or to something inside it. */
export interface Change {
  node: Syntax
  /** The way from the variable to the object that is changed. */
  path: string[]
  /** The keys that are changed there. Without them, the variable itself is assigned. */
  keys?: Cell
  value?: Cell
  /** Whether it always runs, so that the earlier value is gone. */
  isSure: boolean
}

/** An object as it is after a change. */
export class Changed extends View {
  readonly #change: Change
  readonly #depth: number

  constructor(of: Value, change: Change, depth: number) {
    super(of)
    this.#change = change
    this.#depth = depth
  }

  static all(flow: Flow, cell: Cell, change: Change, depth = 0): Cell {
    const isRepeat = (view: View): boolean =>
      view instanceof Changed && view.#change.node === change.node && view.#depth === depth
    return flow.map(cell, (value) =>
      value.isStructure && !View.isAmong(value, isRepeat)
        ? new Changed(value, change, depth)
        : value,
    )
  }

  /** Another object, after the changes that a value has had. */
  static replay(value: Value, other: Cell): Cell {
    const earlier = value instanceof View ? Changed.replay(value.of, other) : other
    return value instanceof Changed
      ? Changed.all(value.flow, earlier, value.#change, value.#depth)
      : earlier
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const change = this.#change
    const { keys, value } = change
    const isStore = (step: string): boolean =>
      this.of.ignoresDelete && flow.adapters.some(({ store }) => store === step)
    const path = change.path.filter((step, at) => at !== this.#depth || !isStore(step))
    const isIgnored = this.of.ignoresDelete && !value && path.length === change.path.length
    const isSure = change.isSure && !isIgnored
    const name = isPosition(key.name) ? ITEM : key.name
    const found = this.of.read(key)
    const step = path[this.#depth]
    if (step === name) return into.include(Changed.all(flow, found, change, this.#depth + 1))
    // A query's result stands for its list and for its rows.
    if (step === ITEM)
      return into.include(flow.find(Changed.all(flow, this.of.alone, change, this.#depth + 1), key))
    if (step !== undefined) return into.include(found)
    if (name === ITEM) return into.include(flow.map(found, (one) => (one === this.of ? this : one)))
    flow.settled([keys!], () => {
      const isMeant = keys!.values.some((one) => textOf(one) === name)
      if (isMeant && value) into.include(value)
      if (!isMeant || !isSure) into.include(found)
      // `user.pin = code` on a new object fills that field, and takes nothing away.
      else if (value && bare(this.of) instanceof Constructed)
        into.include(flow.filter(found, isDeclaring))
    })
  }

  protected override fillKeys(into: Cell): void {
    const { path, keys, value } = this.#change
    super.fillKeys(into)
    if (value && this.#depth === path.length) into.include(keys!)
  }

  override inner(): Cell[] {
    return [this.flow.readAny(this.alone)]
  }
}

/** What `owners` hold under a key after their changes, if they held `first` there at the start. */
export function changedLike(owners: Cell, key: Key, first: Cell, flow: Flow): Cell {
  const start = recordOf(flow, flow.constant(key.name).alone, first)
  const changed = owners.values.filter((one) =>
    View.isAmong(one, (view) => view instanceof Changed),
  )
  if (changed.length === 0) return first
  return flow.find(flow.join(...changed.map((one) => Changed.replay(one, start))), key)
}

/** The arguments of `Object.assign`, each without the keys that a later literal is sure to overwrite. */
export function assignedInTurn({ node, arguments: given }: Call, flow: Flow): Cell[] {
  const { tree } = flow
  const written = [...(node.arguments ?? [])].map((one) =>
    tree.is(one, 'ObjectLiteralExpression')
      ? tree.membersOf(one).map((member) => tree.nameOf(member))
      : [],
  )
  return given.map((cell, at) => {
    const later = written.slice(at + 1).flat()
    return later.length > 0
      ? Narrowed.all(flow, cell, (key) => !later.includes(key), at === 0)
      : cell
  })
}
