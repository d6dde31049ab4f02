import type { CompilerType } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import { isItem, View } from '../containers.ts'
import type { Flow } from '../flow.ts'
import { Closure } from '../functions.ts'
import { LiteralObject } from '../literals.ts'
import { isSource } from '../sources.ts'
import { Constant, type Key, REST, textOf, type Value } from '../value.ts'
import { Absent, bare, Filtered, FromCaller, Shapeless, Unknown } from './marks.ts'
import { OfType } from './of-type.ts'
import type { Shape } from './shapes.ts'

/** Text that stands in for a value that was taken away. */
const PLACEHOLDER = /^(?:[*•x.-]*|\W*(?:redacted|hidden|masked|removed|filtered)\W*)$/i

/** A value that has passed a type with rules. It keeps the keys that it has, and those that the type declares take its rules. */
export class Typed extends View {
  readonly #shape: Shape

  constructor(of: Value, shape: Shape) {
    super(of)
    this.#shape = shape
  }

  static all(flow: Flow, cell: Cell, type: CompilerType): Cell {
    const { shapes } = flow.byValue!
    if (!shapes.mayHaveRules(type)) return cell
    const shape = shapes.of(type)
    const isRepeat = (view: View): boolean =>
      view instanceof Typed && view.#shape.objects.every((one) => shape.objects.includes(one))
    return flow.map(cell, (value) => {
      const inner = bare(value)
      const isKnown = inner instanceof OfType && shape.objects.includes(inner.shape.type)
      const holdsNoField =
        !value.isStructure || inner instanceof Shapeless || inner instanceof Closure
      return holdsNoField || isKnown || View.isAmong(value, isRepeat)
        ? value
        : value.viewed(shape, () => new Typed(value, shape))
    })
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const byValue = flow.byValue!
    const { name } = key
    const found = this.of.read(key)
    if (isItem(name)) return into.include(byValue.types.through(found, this.#shape.type))
    const types = byValue.shapes.typesAt(this.#shape, name)
    if (types.length === 0) return into.include(found)
    for (const type of types) into.include(byValue.types.through(found, type))
    found.once(
      (value) => this.#isData(value, name),
      () => into.include(flow.filter(byValue.shapes.declaredAt(this.#shape, name), isSource)),
    )
  }

  /** False for what `{ ...user, pin: '' }` has under `pin`. */
  #isData(value: Value, name: string): boolean {
    if (isSource(value)) return value.isRead
    if (value instanceof Absent || value instanceof Filtered || value instanceof FromCaller)
      return false
    if (value instanceof Unknown) return name !== REST
    const text = value instanceof Constant ? textOf(value) : undefined
    const owner = bare(this.of)
    const isOverwrite = owner instanceof LiteralObject && owner.overwrites(name)
    return text === undefined || !(isOverwrite || PLACEHOLDER.test(text))
  }
}
