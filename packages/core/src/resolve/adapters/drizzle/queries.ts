import type { Cell } from '../../flow/cell.ts'
import { isPosition, MutableObject } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { isSource } from '../../flow/sources.ts'
import { ITEM, type Key, type Layer, textOf, Value } from '../../flow/value.ts'
import { resolvedIn, type SqlScope } from '../sql-tables.ts'
import { eachTable, tableIn } from './tables.ts'

/** A select, or a write, as far as its chain of calls has got. Awaited, it is a list of rows. */
export class Query extends Value {
  /** The objects that are given to `select` or `returning`. */
  readonly selection = this.flow.cell()
  readonly tables = this.flow.cell()
  /** The rows of the queries that it is a union with. */
  readonly united = this.flow.cell()
  /** Each holds a value once that is so. */
  readonly selectsAll = this.flow.cell()
  readonly joins = this.flow.cell()
  readonly scope: SqlScope
  readonly #row: Cell

  constructor(flow: Flow, known: Cell) {
    super(flow)
    this.scope = {
      eachJoined: (listen) => eachTable(this.tables, listen, flow),
      eachKnown: (listen) => eachTable(known, listen, flow),
    }
    this.#row = flow.cell((into) => {
      into.include(
        resolvedIn(
          this.scope,
          flow.structureOf(this.selection),
          (value) => flow.packages.isOwnLiteral(value),
          flow,
        ),
      )
      into.include(this.united)
      this.selectsAll.once(Boolean, () => into.add(new AllColumns(this)))
      // A row can be written to like any object.
      into.add(new MutableObject(flow))
    })
  }

  /** Goes on from where the queries in a cell are. */
  continues(queries: Cell): this {
    const { flow } = this
    for (const part of ['selection', 'tables', 'united', 'selectsAll', 'joins'] as const)
      this[part].include(flow.map(queries, (value) => queryIn(value)?.[part]))
    return this
  }

  override get isMutable(): boolean {
    return true
  }

  override write(name: string, value: Cell): void {
    if (name === ITEM || isPosition(name)) this.united.include(value)
  }

  protected fill({ name }: Key, into: Cell): void {
    if (name === ITEM || isPosition(name)) into.include(this.#row)
    else into.include(this.flow.clean)
  }
}

export function queryIn(value: Value): Query | undefined {
  return value instanceof Query ? value : 'of' in value ? queryIn(value.of as Value) : undefined
}

/** A row of `select()`: one table's columns, or with a join each table under its name. */
class AllColumns extends Value {
  readonly #query: Query

  constructor(query: Query) {
    super(query.flow)
    this.#query = query
  }

  /** `flat` if the query has no join, and `nested` if it has. */
  #either(flat: () => void, nested: () => void): void {
    const { joins } = this.#query
    joins.once(Boolean, nested)
    this.flow.solver.whenSettled(() => {
      // In a dynamic query, the compiler doesn't see a later join.
      if (joins.values.length === 0 || joins.values.some((one) => textOf(one) === 'dynamic')) flat()
    })
  }

  protected fill(key: Key, into: Cell): void {
    const { flow } = this
    const { tables } = this.#query
    if (key.name === ITEM) return
    const mayBeNamed = (name: Value): boolean =>
      !isSource(name) && (textOf(name) ?? key.name) === key.name
    this.#either(
      () => into.include(flow.findInside(tables, key)),
      () => tables.each((value) => tableIn(value)?.names.once(mayBeNamed, () => into.add(value))),
    )
  }

  protected override fillKeys(into: Cell): void {
    const { flow } = this
    const { tables } = this.#query
    this.#either(
      () => into.include(flow.keys(flow.structureOf(tables))),
      () => into.include(flow.map(tables, (value) => tableIn(value)?.names)),
    )
  }

  override layers(): Layer[] {
    const { flow } = this
    return [
      flow.cell((into) =>
        this.#either(
          () => into.include(this.#query.tables),
          () => {},
        ),
      ),
    ]
  }
}
