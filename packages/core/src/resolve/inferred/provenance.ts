import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import { Cell } from '../flow/cell.ts'
import { View } from '../flow/containers.ts'
import { Declared } from '../flow/declared.ts'
import type { Flow } from '../flow/flow.ts'
import { LiteralObject } from '../flow/literals.ts'
import { isSource } from '../flow/sources.ts'
import { Constant, type Holder, ITEM, type Value } from '../flow/value.ts'
import { BehindType, Tagged } from '../flow/views.ts'

/** What the flow analysis knows of the values at one place of a type. */
export class Provenance {
  readonly #flow: Flow
  readonly #from: () => Cell
  #values?: Value[]
  #cell?: Cell
  /** The taints that a field around this place has taken already. */
  readonly applied: ReadonlySet<object>
  /** In a union, the other object types. What belongs to one of them is left to it. */
  readonly rivals: readonly CompilerType[]

  constructor(
    flow: Flow,
    from: () => Cell,
    applied: ReadonlySet<object> = new Set(),
    rivals: readonly CompilerType[] = [],
  ) {
    this.#flow = flow
    this.#from = from
    this.applied = applied
    this.rivals = rivals
  }

  /** Those that can give a field a rule. */
  get values(): Value[] {
    return (this.#values ??= this.#flow.solved(this.#from()).filter((value) => {
      if (isSource(value)) return value.relation !== 'mention' && !this.applied.has(value.field)
      return !(value instanceof Constant || value instanceof BehindType || this.applied.has(value))
    }))
  }

  get cell(): Cell {
    return (this.#cell ??= this.#flow.join(...this.values.map(({ alone }) => alone)))
  }

  /** Equal for two under which a type has the same model. */
  get key(): string {
    const ids = (things: Iterable<object>): string =>
      [...things]
        .map((one) => (one as { id: number }).id)
        .sort((a, b) => a - b)
        .join()
    return [ids(this.values), ids(this.#carried), ids(this.rivals)].join(' ')
  }

  /** Only an object that code has built can hold a taint of a field around it a second time. Without any object, the taints are all that is known. */
  get #carried(): ReadonlySet<object> {
    const isKept =
      this.values.some((value) => value.isMutable) ||
      !this.values.some((value) => value.isStructure)
    return isKept ? this.applied : new Set()
  }

  /** Whether it is only known as computed from fields whose rules a field around it has taken. */
  get isInsideTaint(): boolean {
    return this.values.length === 0 && this.applied.size > 0
  }

  /** What a list or a map holds, by a path of keys. */
  at(...path: string[]): Provenance {
    const flow = this.#flow
    return new Provenance(
      flow,
      () => path.reduce((cell, name) => flow.find(cell, name), this.cell),
      this.#carried,
    )
  }

  /** The value of a property, whose field has taken the taints `taken`. */
  inside(value: Cell, taken: object[]): Provenance {
    return new Provenance(this.#flow, () => value, new Set([...this.#carried, ...taken]))
  }

  /** Both the value and its items, for a wrapper that may be either. */
  withItems(): Provenance {
    return new Provenance(
      this.#flow,
      () => this.#flow.join(this.cell, this.at(ITEM).cell),
      this.#carried,
    )
  }

  /** Without the objects that can't be of this type, or that have a member of their own among `rivals`. */
  narrowedTo(type: CompilerType, rivals?: readonly CompilerType[]): Provenance {
    const flow = this.#flow
    const { tree } = flow
    const holdersOf = (one: CompilerType): Syntax[] =>
      tree.partsOf(one).flatMap((part) => {
        const symbol = tree.symbolOf(part)
        return symbol ? tree.compiler.declarationsOf(symbol).map(({ node }) => node()) : []
      })
    const own = rivals ? holdersOf(type).filter((node) => tree.isHolder(node)) : []
    const others = new Set(
      (own.length > 0 ? rivals! : []).flatMap(holdersOf).filter((node) => !own.includes(node)),
    )
    const kept = (): Value[] =>
      this.values.filter((value) => {
        const inner = unwrapped(value)
        const holder =
          inner instanceof Declared
            ? inner.nodes[0]
            : inner instanceof LiteralObject
              ? inner.node
              : undefined
        return !(holder && others.has(holder)) && flow.declarations.mayBe(inner, () => type)
      })
    return new Provenance(
      flow,
      () => flow.join(...kept().map(({ alone }) => alone)),
      this.applied,
      rivals ?? this.rivals,
    )
  }

  /** The holders that its objects have their fields from, in order, and the tagged aliases and constants on the way. */
  layers(): { holders: Holder[]; tagged: Tagged[] } {
    const holders = new Set<Holder>()
    const seen = new Set<Value>()
    const tagged: Tagged[] = []
    const visit = (value: Value): void => {
      if (seen.has(value)) return
      seen.add(value)
      if (value instanceof Tagged) tagged.push(value)
      for (const layer of value.layers())
        if (layer instanceof Cell) this.#flow.solved(layer).forEach(visit)
        else if (!(value instanceof Tagged)) holders.add(layer)
    }
    this.values.forEach(visit)
    return { holders: [...holders], tagged }
  }
}

/** The value that a view, or a view of a view, shows. */
export function unwrapped(value: Value): Value {
  return value instanceof View && !(value instanceof BehindType) ? unwrapped(value.of) : value
}
