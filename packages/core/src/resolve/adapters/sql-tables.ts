import type { Cell } from '../flow/cell.ts'
import { View } from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import { isSource } from '../flow/sources.ts'
import { type Key, Lost, REST, textOf, type Value } from '../flow/value.ts'
import { plain, SqlText } from './sql-text.ts'

/** The name of a table that any qualifier may mean. */
export const UNNAMED = REST

/** A table that a query can name. */
export interface SqlTable {
  /** Its name and its alias. */
  names: string[]
  columns: Cell
  /** The names that a column has in the database, beside its key. */
  namesOf?(key: string): Cell
}

/** The tables that a piece of SQL can mean. Each callback gets them as they become known. */
export interface SqlScope {
  /** Those of the query itself. */
  eachJoined(listen: (table: SqlTable) => void): void
  /** All of the project's. */
  eachKnown(listen: (table: SqlTable) => void): void
}

/** The taints of all that a piece of SQL names: columns, and all columns of a row that it takes whole. */
export function columnsNamedBy(text: SqlText, scope: SqlScope, flow: Flow): Cell {
  return flow.cell((into) => {
    const take = (table: SqlTable, name: string | undefined): void =>
      flow.keys(flow.structureOf(table.columns)).each((key) => {
        const column = textOf(key)
        if (column === undefined) return
        const add = (): void => into.include(taintOf(flow.find(table.columns, column), text, flow))
        if (name === undefined || column === REST || plain(column) === name) add()
        else table.namesOf?.(column).once((one) => plain(textOf(one) ?? '') === name, add)
      })
    const search = (table: SqlTable, isJoined: boolean): void => {
      const own = table.names.map(plain)
      const isCalled = (word: string): boolean =>
        own.includes(word) || own.includes(text.aliases.get(word)!)
      const isInText = text.tables.some((word) => own.includes(word))
      for (const { qualifier, name } of text.names) {
        const isMeant = qualifier
          ? isCalled(qualifier) || own.includes(UNNAMED)
          : isJoined || isInText
        if (isMeant && (name !== '*' || qualifier || isInText || text.tables.length === 0))
          take(table, name === '*' ? undefined : name)
        // `to_jsonb(users)`
        if (!qualifier && isCalled(name) && (isJoined || isInText)) take(table, undefined)
      }
    }
    scope.eachJoined((table) => search(table, true))
    scope.eachKnown((table) => search(table, false))
  })
}

/** Every taint in a value, at any depth, as that of a scalar which the database computes from it. */
export function taintOf(value: Cell, { node }: Pick<SqlText, 'node'>, flow: Flow): Cell {
  return flow.map(flow.contents(value), (one) => {
    if (isSource(one))
      return flow.sources.changed(one, one.relation === 'mention' ? 'mention' : 'part', node)
    return one instanceof SqlText || (one instanceof Lost && one.isCertain) ? one : undefined
  })
}

/** A selected value in which each piece of SQL stands for the columns that it names. */
export function resolvedIn(
  scope: SqlScope,
  selected: Cell,
  isNested: (value: Value) => boolean,
  flow: Flow,
): Cell {
  return flow.map(selected, (value) => {
    if (value instanceof SqlText)
      return flow.filter(columnsNamedBy(value, scope, flow), (one) => !(one instanceof SqlText))
    return isNested(value) &&
      !View.isAmong(value, (view) => view instanceof Resolved && view.scope === scope)
      ? value.viewed(scope, () => new Resolved(value, scope, isNested))
      : value
  })
}

/** An object of selected values, whose SQL is read in the scope of the query that selects it. */
class Resolved extends View {
  readonly scope: SqlScope
  readonly #isNested: (value: Value) => boolean

  constructor(of: Value, scope: SqlScope, isNested: (value: Value) => boolean) {
    super(of)
    this.scope = scope
    this.#isNested = isNested
  }

  protected override fill(key: Key, into: Cell): void {
    into.include(resolvedIn(this.scope, this.of.read(key), this.#isNested, this.flow))
  }

  override inner(): Cell[] {
    return [this.flow.readAny(this.alone)]
  }
}
