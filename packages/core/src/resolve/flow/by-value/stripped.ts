import type { CompilerType } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import { isItem, View } from '../containers.ts'
import type { Flow } from '../flow.ts'
import { type Key, REST, textOf, type Value } from '../value.ts'
import { Unknown } from './marks.ts'
import type { Shape } from './shapes.ts'

/** A value with only the keys of a type, at every level: what a schema gives that strips the others. */
export class Stripped extends View {
  readonly #shape: Shape

  constructor(of: Value, shape: Shape) {
    super(of)
    this.#shape = shape
  }

  static all(flow: Flow, cell: Cell, type: CompilerType): Cell {
    const byValue = flow.byValue!
    const shape = byValue.shapes.of(type)
    if (shape.isOpen || shape.objects.every((one) => flow.packages.isOpaque(one))) return cell
    const isRepeat = (view: View): boolean => view instanceof Stripped && view.#shape === shape
    return flow.map(cell, (value) => {
      if (value instanceof Unknown) return byValue.types.ofType(type)
      if (!value.isStructure || View.isAmong(value, isRepeat)) return value
      return value.viewed(type, () => new Stripped(value, shape))
    })
  }

  override get instanceOf(): undefined {
    return undefined
  }

  override get ignoresDelete(): boolean {
    return false
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const found = this.of.read(key)
    const types = isItem(key.name)
      ? [this.#shape.type]
      : flow.byValue!.shapes.typesAt(this.#shape, key.name)
    for (const type of types) into.include(Stripped.all(flow, found, type))
  }

  protected override fillKeys(into: Cell): void {
    const { flow } = this
    const { properties, rest } = this.#shape
    this.of.keys().each((key) => {
      const name = textOf(key) ?? REST
      if (rest || properties.has(name)) into.add(key)
      if (name === REST) for (const one of properties.keys()) into.add(flow.constant(one))
    })
  }

  override inner(): Cell[] {
    return [this.flow.readAny(this.alone)]
  }
}
