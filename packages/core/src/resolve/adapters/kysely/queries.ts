import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import { isPosition, MutableObject } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { isSource } from '../../flow/sources.ts'
import { ITEM, type Key, Note, REST, type Value } from '../../flow/value.ts'
import type { SqlScope, SqlTable } from '../sql-tables.ts'

/** An expression or a subquery with a name: `eb.fn.max('pin').as('top')`. */
export class Aliased extends Note {
  readonly names: Cell
  readonly value: Cell
  readonly node: Syntax

  constructor(flow: Flow, names: Cell, value: Cell, node: Syntax) {
    super(flow)
    this.names = names
    this.value = value
    this.node = node
  }

  protected override fill(): void {}

  override inner(): Cell[] {
    return [this.value]
  }
}

/** One table of a query under the name that it has there. */
export class Joined extends Note {
  readonly table: SqlTable

  constructor(flow: Flow, table: SqlTable) {
    super(flow)
    this.table = table
  }
}

/** One selected column. `name` is `undefined` for all columns of a table. */
export class Selected extends Note {
  readonly name: string | undefined
  readonly valueIn: (query: Query, key: Key) => Cell
  /** Where it stands in the text, which is its place in the row. */
  readonly order: number

  constructor(flow: Flow, name: string | undefined, order: number, valueIn: Selected['valueIn']) {
    super(flow)
    this.name = name
    this.order = order
    this.valueIn = valueIn
  }
}

/** A query as far as its chain of calls has got. It also stands for its expression builder, and for its rows. */
export class Query extends MutableObject {
  readonly tables = this.flow.cell()
  /** The tables of the queries around it, and its common table expressions. */
  readonly outer = this.flow.cell()
  readonly selected = this.flow.cell()
  readonly united = this.flow.cell()
  /** The tables of the database, by name. */
  readonly database = this.flow.cell()
  readonly scope: SqlScope = {
    eachJoined: (listen) => eachTable(this.flow.join(this.tables, this.outer), listen),
    eachKnown: (listen) => eachTable(this.database, listen),
  }

  override get packagePath(): string {
    return '/node_modules/kysely/expression-builder.d.ts'
  }

  continues(
    queries: Cell,
    ...parts: ('tables' | 'outer' | 'selected' | 'united' | 'database')[]
  ): this {
    for (const part of parts)
      this[part].include(this.flow.map(queries, (value) => queryIn(value)?.[part]))
    return this
  }

  /** The tables that a qualifier names. Without one, or with one that the query doesn't show, that is each which may be meant. */
  tablesNamed(qualifier: string | undefined): Cell {
    const { flow } = this
    const named = (cell: Cell): Cell =>
      flow.filter(
        cell,
        (one) =>
          one instanceof Joined &&
          (!qualifier || one.table.names.includes(qualifier) || one.table.names.includes(REST)),
      )
    const rounds = [named(this.tables), named(this.outer), named(this.database), this.database]
    return flow.cell((into) => {
      const next = (): void => {
        into.include(rounds.shift()!)
        flow.solver.whenSettled(() => into.values.length === 0 && rounds.length > 0 && next())
      }
      next()
    })
  }

  column(qualifier: string | undefined, key: Key, tables = this.tablesNamed(qualifier)): Cell {
    const { flow } = this
    return flow.map(tables, (one) => {
      const { names, columns } = (one as Joined).table
      return flow.map(flow.findInside(columns, flow.named(key.name)), (value) =>
        isSource(value) ? flow.sources.inRow(value, () => names[0]!) : value,
      )
    })
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const { name } = key
    super.fill(key, into)
    if (name === ITEM || isPosition(name)) return into.add(this)
    const kept = flow.declarations.keptBy(key)
    // `eb.fn`, and the builder's functions when they are destructured.
    if (kept.isPackaged && !kept.own) return into.add(this)
    this.selected.each((one) => {
      const selected = one as Selected
      if ((selected.name ?? name) === name || selected.name === REST)
        into.include(selected.valueIn(this, key))
    })
    this.united.each((other) => {
      into.include(other.read(key))
      flow.solver.whenSettled(() => {
        const counterpart = this.#counterpart(name, queryIn(other))
        if (counterpart)
          into.include(flow.sources.read(other.read(flow.named(counterpart)), undefined))
      })
      queryIn(other)?.selected.demand()
    })
  }

  /** A union puts columns together by their places, whatever their names are. */
  #counterpart(name: string, other: Query | undefined): string | undefined {
    const namesOf = (query: Query | undefined): (string | undefined)[] =>
      ((query?.selected.values ?? []) as Selected[])
        .toSorted((a, b) => a.order - b.order)
        .map((one) => one.name)
    const counterpart = namesOf(other)[namesOf(this).indexOf(name)]
    return counterpart === name ? undefined : counterpart
  }

  protected override fillKeys(into: Cell): void {
    super.fillKeys(into)
    const { flow } = this
    into.include(flow.keys(this.united))
    this.selected.each((one) => {
      const { name } = one as Selected
      if (name !== undefined) into.add(flow.constant(name))
      else
        eachTable(this.tables, ({ columns }) => into.include(flow.keys(flow.structureOf(columns))))
    })
  }
}

export function queryIn(value: Value): Query | undefined {
  return value instanceof Query ? value : 'of' in value ? queryIn(value.of as Value) : undefined
}

function eachTable(cell: Cell, listen: (table: SqlTable) => void): void {
  cell.each((one) => one instanceof Joined && listen(one.table))
}
