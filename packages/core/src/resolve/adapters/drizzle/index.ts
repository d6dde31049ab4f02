import type { Adapter, PackageCall, PackageType, Write } from '../../flow/adapter.ts'
import type { Cell } from '../../flow/cell.ts'
import { listOf } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { Closure } from '../../flow/functions.ts'
import { Note, REST, textOf } from '../../flow/value.ts'
import { columnsNamedBy, type SqlScope, taintOf, UNNAMED } from '../sql-tables.ts'
import { endsBeforeTable, partsOf, SqlText } from '../sql-text.ts'
import { Query, queryIn } from './queries.ts'
import { FoundRow } from './relational.ts'
import { ColumnName, declaredTables, eachTable, Table, tableIn } from './tables.ts'

/** Fewer names than these can be any object's by chance. */
const FEWEST_COLUMNS = 3
const UNIONS = /^(?:union|intersect|except)(?:All)?$/
/** Steps of a query that choose, order or change rows, and select nothing. */
const KEEPS_ROWS =
  /^(?:where|having|orderBy|groupBy|limit|offset|for|\$dynamic|\$withCache|prepare|execute|all|values|set|onConflict\w+|onDuplicateKeyUpdate|overridingSystemValue|using|iterator|ignore)$/
/** Options of a column whose argument goes into its value. */
const FILLS_COLUMN = /^(?:generatedAlwaysAs|default|\$default(?:Fn)?|\$onUpdate(?:Fn)?)$/

/** Stands for a piece of SQL as an object, to which `append` can add more. */
class Appended extends Note {
  readonly parts = this.flow.cell()

  override get isMutable(): boolean {
    return true
  }

  protected override fill(): void {}
}

export class DrizzleAdapter implements Adapter {
  readonly #flow: Flow
  readonly #known: Cell

  constructor(flow: Flow) {
    this.#flow = flow
    this.#known = declaredTables(flow)
  }

  type({ name, path, arguments: [table] }: PackageType): Cell | undefined {
    return isDrizzle(path) && /^Infer(?:Select|Insert)?Model$/.test(name) ? table : undefined
  }

  /** The compiler keeps no declarations for `$inferSelect`, so a row's type is told by its keys. */
  rowsOf(names: string[]): Cell {
    const flow = this.#flow
    return flow.map(this.#known, (table) =>
      flow.cell((into) =>
        flow.settled([table.keys()], () => {
          const columns = table.keys().values.map(textOf)
          const shared = names.filter((name) => columns.includes(name)).length
          if (shared >= Math.max(FEWEST_COLUMNS, columns.length - 1, names.length / 2))
            into.add(table)
        }),
      ),
    )
  }

  readonly writers = /^(?:set|values|onConflictDoUpdate|onDuplicateKeyUpdate)$/

  writes({ name, path, receiver, arguments: [given] }: PackageCall): Write[] | undefined {
    const flow = this.#flow
    if (!isDrizzle(path) || !receiver || !given) return undefined
    return [
      {
        model: flow.map(receiver, (one) => queryIn(one)?.tables),
        data: name.startsWith('on') ? flow.find(given, 'set') : given,
        action: name === 'values' ? 'create' : 'update',
        typeText: (table) => `typeof ${table}.$inferInsert`,
      },
    ]
  }

  call(call: PackageCall): Cell | undefined {
    const flow = this.#flow
    const { name, path, receiver, arguments: given } = call
    if (!isDrizzle(path)) return undefined
    const [first = flow.nothing, second = flow.nothing] = given
    if (/\/columns\/|\/column-builder/.test(path)) return this.#column(call)
    if (
      flow.byValue &&
      /\/expressions\/conditions|\/functions\/aggregate/.test(path) &&
      !/^(?:min|max|sum|avg)/.test(name)
    )
      return flow.clean
    if (call.node.template || /\/sql\/|\/expressions/.test(path)) return this.#sql(call)
    if (/^(?:getTableColumns|getColumns|getViewSelectedFields)$/.test(name)) return first
    if (name === 'alias' || name === 'aliasedTable') return new Table(flow, second, first).alone
    if (name === '$count') return flow.clean
    if (name === 'batch') return first
    if (name === 'transaction') return flow.functions.callBack(first, call, [receiver!])
    if (name === 'findMany' || name === 'findFirst') {
      const rows = this.#found(call)
      return rows && flow.byValue && name === 'findMany' ? listOf(flow, rows) : rows
    }
    if (name === '$with' || /^\w*[vV]iew$/.test(name)) return new Table(flow, first, second).alone
    if (name === 'as' && receiver) return this.#named(call)
    if (name === 'existing' || (name === 'with' && /view/.test(path)) || name === 'enableRLS')
      return receiver
    return this.#query(call) ?? this.#table(call)
  }

  /** `pgTable('users', columns)`, under whatever name the project calls it. */
  #table(call: PackageCall): Cell | undefined {
    const flow = this.#flow
    const [name, columns] = call.arguments
    const type = flow.tree.compiler.typeAt(call.node)
    if (!name || !columns || flow.tree.propertiesNamed(type, '$inferSelect').length === 0)
      return undefined
    return new Table(
      flow,
      name,
      this.#orResultOf(
        columns,
        call,
        flow.packages.exportOf('/node_modules/drizzle-orm/columns/all.d.ts'),
      ),
    ).alone
  }

  /** Many arguments may be a callback that gives them. */
  #orResultOf(value: Cell, call: PackageCall, ...given: Cell[]): Cell {
    const flow = this.#flow
    const callbacks = flow.filter(value, (one) => one instanceof Closure)
    return flow.join(
      flow.filter(value, (one) => !(one instanceof Closure)),
      flow.functions.callBack(callbacks, call, given),
    )
  }

  #column(call: PackageCall): Cell {
    const flow = this.#flow
    const { name, receiver, node, arguments: given, typeArguments = [] } = call
    const builder = flow.packages.exportOf(call.path)
    const earlier = receiver && flow.filter(receiver, (one) => !one.packagePath)
    const isBuilder = !receiver || !flow.tree.is(node.expression!.expression, 'CallExpression')
    const named = isBuilder && given[0] ? new ColumnName(flow, given[0]).alone : undefined
    const filled = FILLS_COLUMN.test(name) ? this.#orResultOf(flow.join(...given), call) : undefined
    const texts =
      name === 'generatedAlwaysAs' ? this.#textsIn(flow.join(...given), call) : undefined
    // `customType` gives a function that makes columns.
    if (name === 'customType')
      return flow.join(
        builder,
        ...typeArguments.map((one) => flow.structureOf(flow.find(one, 'data'))),
      )
    return flow.join(
      flow.clean,
      earlier,
      named,
      filled && taintOf(filled, call, flow),
      texts,
      ...typeArguments,
      receiver ? undefined : flow.filter(call.callee, (one) => !one.packagePath),
    )
  }

  #textsIn(cell: Cell, { node }: PackageCall): Cell {
    return this.#flow.map(cell, (one) =>
      textOf(one) === undefined ? undefined : new SqlText(this.#flow, textOf(one)!, node),
    )
  }

  /** An SQL expression holds all that goes into it. */
  #sql(call: PackageCall): Cell {
    const flow = this.#flow
    const { name, node, receiver, arguments: given, typeArguments = [] } = call
    const earlier = receiver && flow.filter(receiver, (one) => !one.packagePath)
    if (name === 'as' && given[0])
      return flow.join(flow.clean, earlier, new ColumnName(flow, given[0]).alone)
    if (name === 'as' || name === 'mapWith' || name === 'getSQL' || name === 'inlineParams')
      return flow.join(flow.clean, earlier)
    if (name === 'append')
      receiver?.each((one) => one instanceof Appended && one.parts.include(flow.join(...given)))
    const parts = partsOf(node)
    const isTable = (at: number): boolean =>
      parts.length > 0 && endsBeforeTable(parts[at - 1] ?? '')
    const values = given.filter((_, at) => !isTable(at))
    const from = flow.join(...given.filter((_, at) => isTable(at)))
    const raw =
      name === 'raw' || name === 'identifier' ? this.#textsIn(flow.join(...given), call) : undefined
    const text = new SqlText(
      flow,
      parts.reduce((all, part) => `${all}${endsBeforeTable(all) ? ' _ ' : ' ? '}${part}`, ''),
      node,
    )
    const scope: SqlScope = {
      // The text can give such a table any alias.
      eachJoined: (listen) =>
        eachTable(from, (table) => listen({ ...table, names: [...table.names, UNNAMED] }), flow),
      eachKnown() {},
    }
    const inText = columnsNamedBy(
      Object.assign(new SqlText(flow, '', node), { names: text.names }),
      scope,
      flow,
    )
    // A subquery's own `where` says which rows are meant, so only its columns count.
    const taints = flow.join(taintOf(flow.join(earlier, ...values), call, flow), inText)
    const appended = new Appended(flow)
    return flow.join(
      flow.clean,
      taints,
      raw,
      text.alone,
      ...typeArguments,
      appended.alone,
      taintOf(appended.parts, call, flow),
    )
  }

  /** `query.as('name')`, or the query of a view or of `$with`. */
  #named(call: PackageCall): Cell {
    const flow = this.#flow
    const [first = flow.nothing] = call.arguments
    const builder = flow.packages.exportOf(call.path)
    const body = flow.lazy(() => this.#orResultOf(first, call, builder))
    return flow.map(call.receiver!, (value) => {
      const table = tableIn(value)
      if (table)
        return new Table(
          flow,
          table.names,
          flow.join(table.columns, flow.items(flow.structureOf(body)), this.#sqlRows(body, call)),
        )
      return queryIn(value)
        ? new Table(flow, first, flow.items(value.alone))
        : value.isStructure
          ? undefined
          : value
    })
  }

  /** The rows of SQL text have columns of any name, each of which may hold all that the text names. */
  #sqlRows(sql: Cell, call: PackageCall, joined = this.#flow.nothing): Cell {
    const flow = this.#flow
    const scope: SqlScope = {
      eachJoined: (listen) => eachTable(joined, listen, flow),
      eachKnown: (listen) => eachTable(this.#known, listen, flow),
    }
    const taints = flow.map(flow.notesOf(sql), (one) =>
      one instanceof SqlText
        ? columnsNamedBy(one, scope, flow)
        : textOf(one) === undefined
          ? one
          : undefined,
    )
    return flow.cell((into) => {
      const row = flow.packages.made({ ...call, receiver: flow.nothing, arguments: [] }, true)
      row.write(
        REST,
        flow.filter(taints, (one) => !(one instanceof SqlText)),
      )
      taints.once(
        (one) => one !== flow.constant(undefined),
        () => into.add(row),
      )
    })
  }

  #query(call: PackageCall): Cell | undefined {
    const flow = this.#flow
    const { name, path, receiver = flow.nothing, arguments: given } = call
    const [first, second] = given
    const isDatabase = /\/db\.d\.|\/query-builder\.d\.|\/session\.d\./.test(path)
    const next = (): Query => new Query(flow, this.#known).continues(receiver)
    const selecting = (selection: Cell | undefined, query = next()): Cell => {
      if (selection) query.selection.include(selection)
      else query.selectsAll.include(flow.clean)
      return query.alone
    }
    if (isDatabase && /^(?:execute|run|all|get|values)$/.test(name)) {
      const sql = flow.join(first, this.#textsIn(first ?? flow.nothing, call))
      return flow.join(
        this.#sqlRows(sql, call),
        flow.structureOf(sql),
        ...(call.typeArguments ?? []).map((one) => flow.packages.described([one]).alone),
      )
    }
    if (name === 'with' && isDatabase) return receiver
    if (/^select(?:Distinct)?$/.test(name))
      return isDatabase ? selecting(first, new Query(flow, this.#known)) : receiver
    if (name === 'selectDistinctOn') return selecting(second, new Query(flow, this.#known))
    if (name === 'returning' || name === '$returningId') return selecting(first)
    if (/^(?:from|insert|update|delete|\w+Join(?:Lateral)?)$/.test(name) && first) {
      const query = next()
      query.tables.include(
        flow.join(
          flow.structureOf(first),
          flow.map(
            this.#sqlRows(
              first,
              call,
              flow.map(receiver, (one) => queryIn(one)?.tables),
            ),
            (row) => new Table(flow, flow.clean, row.alone),
          ),
        ),
      )
      const isLater = !flow.tree.is(call.node.expression!.expression, 'CallExpression')
      if (name.includes('Join'))
        query.joins.include(flow.constant(isLater ? 'dynamic' : 'chained').alone)
      return query.alone
    }
    if (UNIONS.test(name)) {
      const query = new Query(flow, this.#known)
      const others = this.#orResultOf(flow.join(...given), call, flow.packages.exportOf(path))
      query.united.include(
        flow.items(
          flow.structureOf(
            flow.join(
              flow.filter(receiver, (one) => !!queryIn(one)),
              others,
            ),
          ),
        ),
      )
      return query.alone
    }
    if (name === 'get' && call.receiver) return flow.items(receiver)
    return call.receiver && KEEPS_ROWS.test(name) ? receiver : undefined
  }

  #found(call: PackageCall): Cell | undefined {
    const flow = this.#flow
    const { tree } = flow
    const facts = tree.compiler.factsOf(tree.compiler.typeAt(call.node.expression!.expression!))
    const given = facts.kind === 'object' ? facts.arguments : []
    const at = given.findIndex(
      (one) => tree.propertyType(one, 'dbName') && tree.propertyType(one, 'relations'),
    )
    if (at < 1) return undefined
    const result = tree.compiler.factsOf(tree.compiler.typeAt(call.node))
    const finding = { call, schema: given[at - 1]!, known: this.#known }
    return new FoundRow(
      flow,
      finding,
      given[at]!,
      flow.structureOf(call.arguments[0] ?? flow.nothing),
      result.kind === 'object' ? result.arguments.at(-1) : undefined,
    ).alone
  }
}

function isDrizzle(path: string): boolean {
  return path.includes('/node_modules/drizzle-orm/')
}
