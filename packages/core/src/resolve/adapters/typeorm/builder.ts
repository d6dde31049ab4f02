import type { PackageCall } from '../../flow/adapter.ts'
import type { Cell } from '../../flow/cell.ts'
import { type Key, textOf, Value } from '../../flow/value.ts'
import type { Loading } from '../entity.ts'

/** One call on a query builder, with the texts among its first two arguments. */
interface Step {
  name: string
  first: Cell
  second: Cell
}

/** A query builder. Its calls change it, so it notes them all, in a chain or as statements. */
export class Builder extends Value {
  /** Any rows of the entities that it is about. */
  readonly entities = this.flow.cell()
  readonly #steps = new Map<object, Step>()

  override get isMutable(): boolean {
    return true
  }

  protected fill(_key: Key): void {}

  note({ node, name, arguments: given }: PackageCall): void {
    const { flow } = this
    const [first = flow.nothing, second = flow.nothing] = given.map((cell) =>
      flow.join(flow.notesOf(cell), flow.items(flow.structureOf(cell))),
    )
    if (/select|Join/i.test(name)) this.#steps.set(node, { name, first, second })
  }

  /** What it loads of the entity with an alias. The main one is that which no join names. */
  loading(alias?: string): Loading {
    const { flow } = this
    const textsOf = (cell: Cell): string[] => cell.values.flatMap((one) => textOf(one) ?? [])
    const decide: Loading = (then) => {
      const steps = [...this.#steps.values()]
      const joins = steps.filter(({ name }) => name.includes('Join'))
      const joined = joins.flatMap(({ second }) => textsOf(second))
      const isMeant = (one: string): boolean => (alias ? one === alias : !joined.includes(one))
      const named = (name: string): string[][] =>
        steps
          .filter((step) => step.name === name)
          .flatMap(({ first }) => textsOf(first))
          .map((text) => text.split('.'))
      const columnsIn = (all: string[][]): string[] =>
        all.flatMap(([owner, column]) => (column && isMeant(owner!) ? column : []))
      const [selected, added] = [named('select'), named('addSelect')]
      const isJoinedWhole = (one: string | undefined): boolean =>
        !one ||
        joins.some(({ name, second }) => name.endsWith('Select') && textsOf(second).includes(one))
      const isWhole =
        [...selected, ...added].some(([owner, column]) => !column && isMeant(owner!)) ||
        (columnsIn(selected).length === 0 &&
          isJoinedWhole(alias) &&
          (!!alias || selected.length === 0))
      then({
        only: isWhole ? undefined : columnsIn(selected),
        also: columnsIn([...selected, ...added]),
        isEager: false,
        relation: (name) => {
          const isIt = (text: string): boolean =>
            isMeant(text.split('.')[0]!) && text.endsWith(`.${name}`)
          const join = joins.find(({ first }) => textsOf(first).some(isIt))
          const [inner] = join ? textsOf(join.second) : []
          const isSelected =
            inner &&
            (isJoinedWhole(inner) || [...selected, ...added].some(([owner]) => owner === inner))
          return isSelected ? this.loading(inner) : undefined
        },
      })
    }
    return (then) =>
      flow.solver.whenSettled(() =>
        flow.settled(
          [...this.#steps.values()].flatMap(({ first, second }) => [first, second]),
          () => decide(then),
        ),
      )
  }
}
