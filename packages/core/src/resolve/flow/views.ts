import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import { isPosition, View } from './containers.ts'
import type { Flow } from './flow.ts'
import { isDeclaring } from './sources.ts'
import { type Call, ITEM, type Key, type Layer, REST, type Value } from './value.ts'

/**
 * A value that has passed a written type: `row as Dto`, or `const dto: Dto = row`. For a macro that
 * type decides, so only code that reads or writes a property gets through to the value.
 */
export class BehindType extends View {
  static all(flow: Flow, cell: Cell): Cell {
    return flow.map(cell, (value) => {
      if (!value.isStructure || value instanceof BehindType) return value
      return value.viewed(BehindType, () => new BehindType(value))
    })
  }

  protected override fill(key: Key, into: Cell): void {
    const found = this.of.read(key)
    if (key.inCode) into.include(found)
    else if (key.name === ITEM || isPosition(key.name))
      into.include(BehindType.all(this.flow, found))
  }

  override layers(): Layer[] {
    return []
  }

  override call(call: Call): Cell | undefined {
    const result = this.of.call(call)
    return result && BehindType.all(this.flow, this.flow.structureOf(result))
  }
}

/** A value that has passed an alias or a constant with tags, which the compiler's types don't show. */
export class Tagged extends View {
  readonly declaration: Syntax

  constructor(of: Value, declaration: Syntax) {
    super(of)
    this.declaration = declaration
  }

  static all(flow: Flow, cell: Cell, declaration: Syntax): Cell {
    if (!flow.project.hasTypeTags(declaration)) return cell
    const isRepeat = (view: View): boolean =>
      view instanceof Tagged && view.declaration === declaration
    return flow.map(cell, (value) => {
      if (!value.isStructure || View.isAmong(value, isRepeat)) return value
      return value.viewed(declaration, () => new Tagged(value, declaration))
    })
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow, declaration } = this
    const found = this.of.read(key)
    // The tags of `const users = table(…)` or `z.array(…)` speak of the rows.
    if (key.name === ITEM) return into.include(Tagged.all(flow, found, declaration))
    // A schema's `shape`, or a table's `$inferSelect`, is the same fields again.
    into.include(flow.map(found, (value) => (value === this.of ? this : value)))
    found.once(isDeclaring, () =>
      flow.solver.whenSettled(() => {
        if (key.name === REST || !found.values.some((one) => isDeclaring(one) && one.field.isRuled))
          into.add(flow.sources.defaultOf(declaration, key.name))
      }),
    )
  }

  override layers(): Layer[] {
    return [this.of.alone, this.declaration]
  }
}
