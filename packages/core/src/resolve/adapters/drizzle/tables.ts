import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import { View } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { isDeclaring } from '../../flow/sources.ts'
import { ITEM, type Key, type Layer, Note, textOf, Value } from '../../flow/value.ts'
import { resolvedIn, type SqlScope, type SqlTable, UNNAMED } from '../sql-tables.ts'

/** Properties of a table that are its columns again. */
const ITSELF = /^(?:\$inferSelect|\$inferInsert|_|columns|selectedFields|inferSelect|inferInsert)$/

/** The name that a column has in the database: `text('pin_code')`. */
export class ColumnName extends Note {
  readonly names: Cell

  constructor(flow: Flow, names: Cell) {
    super(flow)
    this.names = names
  }

  protected override fill(): void {}
}

/** A table, a view, an alias of one, or a subquery with a name. */
export class Table extends Value {
  readonly names: Cell
  readonly columns: Cell

  constructor(flow: Flow, names: Cell, columns: Cell) {
    super(flow)
    this.names = names
    // The SQL of a generated column names its neighbours.
    const scope: SqlScope = {
      eachJoined: (listen) => listen(sqlTable([], columns, flow)),
      eachKnown() {},
    }
    this.columns = resolvedIn(
      scope,
      flow.structureOf(columns),
      (value) => flow.packages.isOwnLiteral(value),
      flow,
    )
  }

  protected fill(key: Key, into: Cell): void {
    const { flow } = this
    if (key.name === ITEM) return
    const found = flow.find(this.columns, key.inCode ? flow.namedInCode(key.name) : key.name)
    into.include(found)
    if (!ITSELF.test(key.name)) return
    flow.solver.whenSettled(() => {
      if (!found.values.some(isDeclaring)) into.add(this)
    })
  }

  protected override fillKeys(into: Cell): void {
    into.include(this.flow.keys(this.columns))
  }

  override layers(): Layer[] {
    return [this.columns]
  }
}

export function tableIn(value: Value): Table | undefined {
  return value instanceof View ? tableIn(value.of) : value instanceof Table ? value : undefined
}

export function sqlTable(names: string[], columns: Cell, flow: Flow): SqlTable {
  const namesOf = (key: string): Cell =>
    flow.map(flow.find(columns, key), (one) => (one instanceof ColumnName ? one.names : undefined))
  return { names, columns, namesOf }
}

/** Calls `listen` for each table in a cell, once for each name that it may have. */
export function eachTable(tables: Cell, listen: (table: SqlTable) => void, flow: Flow): void {
  tables.each((value) =>
    tableIn(value)?.names.each((name) =>
      listen(sqlTable([textOf(name) ?? UNNAMED], value.alone, flow)),
    ),
  )
}

/** The tables that the project's files declare at their top, as far as the entry file imports them. */
export function declaredTables(flow: Flow): Cell {
  const { tree, files, variables } = flow
  const constantsIn = (path: string): Syntax[] =>
    [...(tree.compiler.file(path)?.statements ?? [])]
      .flatMap((statement) => [...(statement.declarationList?.declarations ?? [])])
      .filter(
        ({ name, initializer }) =>
          tree.is(name, 'Identifier') &&
          tree.is(initializer, 'CallExpression') &&
          /table|view/i.test(headOf(initializer!)),
      )
  const headOf = (call: Syntax): string => {
    const inner = call.expression!.expression
    return tree.calleeOf(call) + (tree.is(inner, 'CallExpression') ? headOf(inner!) : '')
  }
  return flow.lazy(() => {
    const paths = files
      .imported()
      .filter((path) => files.kindOf(path) === 'own' && /table|view/i.test(files.textOf(path)))
    const all = flow.join(
      ...paths.flatMap(constantsIn).map((node) => variables.variable(node, flow.modules)),
    )
    return flow.filter(all, (value) => !!tableIn(value))
  })
}
