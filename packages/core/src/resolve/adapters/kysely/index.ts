import type { CompilerType, Syntax } from '../../compiler/compiler.ts'
import type { Adapter, PackageCall, Write } from '../../flow/adapter.ts'
import type { Cell } from '../../flow/cell.ts'
import { MutableObject, recordOf } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { Closure } from '../../flow/functions.ts'
import { isSource } from '../../flow/sources.ts'
import { type Key, Lost, REST, textOf, type Value } from '../../flow/value.ts'
import { columnsNamedBy, resolvedIn, taintOf } from '../sql-tables.ts'
import { partsOf, SqlText } from '../sql-text.ts'
import { Aliased, Joined, Query, queryIn, Selected } from './queries.ts'

const REFERENCE = /^(?:(?:\S+\.)?([^.\s]+)\.)?([^.\s]+)(?: as (.+))?$/
const STARTS = /^(?:selectFrom|insertInto|replaceInto|updateTable|deleteFrom|mergeInto)$/
const ADDS_TABLE = /^(?:from|using|\w+Join(?:Lateral)?|\w+Apply)$/
/** Steps of a query that choose, order or change rows, and select nothing. */
const KEEPS_ROWS =
  /^(?:where(?:Ref)?|having(?:Ref)?|(?:order|group)By|limit|offset|fetch|top|distinct(?:On)?|for[A-Z]\w*|skipLocked|noWait|clear(?!Select)\w+|values|set|columns?|expression|defaultValues|onConflict|onDuplicateKeyUpdate|ignore|or[A-Z]\w+|withPlugin|withSchema|withoutPlugins|withTables|modify(?:End|Front)|execute|stream|\$(?:castTo|narrowType|assertType|asScalar|asTuple|notNull)|transaction|connection|setIsolationLevel)$/

/** Kysely names tables, columns and aliases in strings, which the compiler can't link to them. */
export class KyselyAdapter implements Adapter {
  readonly #flow: Flow
  readonly #databases = new Map<CompilerType, Cell>()

  constructor(flow: Flow) {
    this.#flow = flow
  }

  readonly writers = /^(?:set|values|doUpdateSet)$/

  writes({
    name,
    path,
    node,
    frame,
    receiver,
    arguments: [first, second],
  }: PackageCall): Write[] | undefined {
    const flow = this.#flow
    if (!path.includes('/node_modules/kysely/') || !receiver || !first) return undefined
    const outer = [...flow.tree.above(node)].find(
      (one) => one.arguments && flow.tree.calleeOf(one) === 'onConflict',
    )
    const insert = name === 'doUpdateSet' && outer?.expression!.expression
    const query = insert
      ? flow.expressions.of(insert, flow.variables.frameOf(insert, frame))
      : receiver
    const tables = flow.map(query, (value) => queryIn(value)?.tables)
    return [
      {
        model: flow.map(tables, (one) => (one as Joined).table.columns),
        data: second ? recordOf(flow, first, second) : first,
        action: name === 'values' ? 'create' : 'update',
        typeText: (table) => `${name === 'values' ? 'Insertable' : 'Updateable'}<${table}>`,
      },
    ]
  }

  call(call: PackageCall): Cell | undefined {
    const flow = this.#flow
    const { name, path, node, arguments: given } = call
    const receiver = call.receiver ?? call.callee
    if (!path.includes('/node_modules/kysely/') || flow.tree.is(node, 'NewExpression'))
      return undefined
    const [first = flow.nothing, second = flow.nothing] = given
    const isQuery =
      /(?:-query-builder(?:-expression)?|-interface|query-creator|\/kysely)\.d\./.test(path)
    const next = (): Query => {
      const query = new Query(flow).continues(
        receiver,
        'tables',
        'outer',
        'selected',
        'united',
        'database',
      )
      query.database.include(this.#databaseOf(call))
      return query
    }
    if (STARTS.test(name) || name === 'selectNoFrom') {
      const query = new Query(flow).continues(receiver, 'outer', 'database')
      query.outer.include(flow.map(receiver, (value) => queryIn(value)?.tables))
      query.database.include(this.#databaseOf(call))
      if (name === 'selectNoFrom') this.#select(query, first, call)
      else this.#join(query, first, call)
      return query.alone
    }
    if (name === 'as') return new Aliased(flow, first, receiver, node).alone
    if (/^json(?:ArrayFrom|ObjectFrom|BuildObject)$/.test(name)) return first
    if (!isQuery) return this.#expression(call, next)
    if (name === 'execute' && given.length > 0)
      return flow.functions.callBack(first, call, [receiver])
    if (KEEPS_ROWS.test(name) || name.startsWith('executeTakeFirst'))
      return flow.join(receiver, ...(name === '$castTo' ? (call.typeArguments ?? []) : []))
    if (name === '$call') return flow.functions.callBack(first, call, [receiver])
    if (name === '$if')
      return flow.join(receiver, flow.functions.callBack(second, call, [receiver]))
    const query = next()
    if (ADDS_TABLE.test(name)) this.#join(query, first, call)
    else if (/^(?:select|returning|output)$/.test(name)) this.#select(query, first, call)
    else if (/^(?:select|returning|output)All$/.test(name)) this.#selectAll(query, given[0], call)
    else if (/^(?:union|intersect|except)(?:All)?$/.test(name))
      query.united.include(flow.structureOf(this.#flat(first, query, call)))
    else if (name === 'with' || name === 'withRecursive') this.#with(query, first, second, call)
    else {
      // Its strings may name any column.
      const columns = flow.map(query.tablesNamed(undefined), (one) => (one as Joined).table.columns)
      return flow.packages.made(call).take(columns).alone
    }
    return query.alone
  }

  /** The tables of the `DB` that the receiver's type has. */
  #databaseOf({ node, receiver }: PackageCall): Cell {
    return this.#databaseIn(receiver ? node.expression?.expression : node.expression)
  }

  #databaseIn(typed: Syntax | undefined): Cell {
    const flow = this.#flow
    const { tree } = flow
    return flow.lazy(() => {
      const parts = typed
        ? tree.partsOf(tree.compiler.typeAt(typed)).map((part) => tree.compiler.factsOf(part))
        : []
      const [database] = parts.flatMap((facts) =>
        facts.kind === 'object' ? facts.arguments.slice(0, 1) : [],
      )
      if (!database || !/^(?:object|intersection)$/.test(tree.compiler.factsOf(database).kind))
        return flow.nothing
      if (!this.#databases.has(database)) {
        const tables = tree.compiler.propertiesOf(database).flatMap(({ name, symbol }) => {
          const { own } = flow.declarations.keptBy(flow.keyOf(database, symbol))
          return own
            ? new Joined(flow, {
                names: [name, name.split('.').at(-1)!],
                columns: flow.structureOf(own),
              }).alone
            : []
        })
        this.#databases.set(database, flow.join(...tables))
      }
      return this.#databases.get(database)!
    })
  }

  /** An argument that may be one value, a list of them, or a callback that gives either. */
  #flat(argument: Cell, query: Query, call: PackageCall): Cell {
    const flow = this.#flow
    return flow.cell((into) => {
      const add = (cell: Cell, depth: number): void =>
        cell.each((value) => {
          if (value instanceof Closure && depth < 3)
            add(flow.functions.callBack(value.alone, call, [query.alone]), depth + 1)
          else if (flow.packages.isList(value) && depth < 3) add(flow.items(value.alone), depth + 1)
          else into.add(value)
        })
      add(argument, 0)
    })
  }

  #join(query: Query, tables: Cell, call: PackageCall): void {
    const flow = this.#flow
    const outside = new Query(flow).continues(query.alone, 'outer', 'database')
    // SQL text in the place of a table can name the columns of the tables beside it.
    const beside = new Query(flow).continues(query.alone, 'tables', 'outer', 'database')
    const joined = flow.map(this.#flat(tables, query, call), (value) => {
      if (value instanceof Aliased)
        return flow.map(
          value.names,
          (name) =>
            new Joined(flow, {
              names: [textOf(name) ?? REST],
              columns: this.#rowsOf(value.value, beside),
            }),
        )
      if (isSource(value)) return undefined
      const [, table, alias = table] = /^(\S+)(?: as (.+))?$/.exec(textOf(value) ?? '') ?? []
      const columns = flow.map(outside.tablesNamed(table), (one) => (one as Joined).table.columns)
      return new Joined(flow, {
        names: alias ? [alias, alias.split('.').at(-1)!] : [REST],
        columns,
      })
    })
    query.tables.include(joined)
  }

  /** The rows of a subquery. Those of SQL text have columns of any name, each of which may hold all that the text names. */
  #rowsOf(value: Cell, query: Query): Cell {
    const flow = this.#flow
    const row = new MutableObject(flow)
    row.write(
      REST,
      resolvedIn(
        query.scope,
        flow.filter(flow.notesOf(value), (one) => one instanceof SqlText || isSource(one)),
        () => false,
        flow,
      ),
    )
    return flow.join(flow.structureOf(value), row.alone)
  }

  #with(query: Query, names: Cell, body: Cell, call: PackageCall): void {
    const flow = this.#flow
    const rows = flow.lazy(() => this.#rowsOf(this.#flat(body, query, call), query))
    const tables = flow.map(names, (value) => {
      const [, name = REST, renamed] = /^([^(]+)(\(.*)?$/.exec(textOf(value) ?? '') ?? []
      if (!renamed) return new Joined(flow, { names: [name], columns: rows })
      // In `with('name(a, b)', …)`, the columns get new names by their places.
      const row = new MutableObject(flow)
      row.write(REST, taintOf(rows, call, flow))
      return new Joined(flow, { names: [name], columns: row.alone })
    })
    query.outer.include(tables)
  }

  #select(query: Query, selections: Cell, call: PackageCall): void {
    const flow = this.#flow
    const { tree, sources } = flow
    const written = tree
      .within(call.node)
      .filter((one) => tree.is(one, 'StringLiteral') && one.end > call.node.expression!.end)
    const selected = flow.map(this.#flat(selections, query, call), (value) => {
      if (value instanceof Aliased) {
        const isNested = (one: Value): boolean => flow.packages.isOwnLiteral(one)
        const valueIn = (whole: Query): Cell =>
          flow.join(
            flow.clean,
            resolvedIn(whole.scope, this.#asValue(value.value, value.node), isNested, flow),
          )
        return flow.map(
          value.names,
          (name) => new Selected(flow, textOf(name) ?? REST, value.node.end, valueIn),
        )
      }
      if (isSource(value)) return undefined
      const text = textOf(value)
      const [, qualifier, column, alias = column] = REFERENCE.exec(text ?? '') ?? []
      const node = written.find((one) => one.text === text) ?? call.node
      if (column === '*' || column === undefined || column === REST)
        return new Selected(flow, undefined, node.end, (whole, key) =>
          this.#anyColumn(whole, qualifier, key, column === '*', call),
        )
      const valueIn = (whole: Query): Cell => {
        const found = whole.column(qualifier, flow.named(column))
        return alias === column ? found : sources.read(found, node)
      }
      return new Selected(flow, alias, node.end, valueIn)
    })
    query.selected.include(selected)
  }

  /** A selection that isn't constant is taken by its name, if a table has a column of that name. */
  #anyColumn(
    query: Query,
    qualifier: string | undefined,
    key: Key,
    isStar: boolean,
    call: PackageCall,
  ): Cell {
    const flow = this.#flow
    const found = query.column(qualifier, key)
    if (isStar) return found
    const all = flow.map(query.tablesNamed(undefined), (one) => (one as Joined).table.columns)
    const lost = new Lost(
      flow,
      all,
      (type) => `it is a selection that isn't constant, in a query that can read ${type}`,
      call.node,
    )
    return flow.join(found, Object.assign(lost, { unless: found }).alone)
  }

  /** As a scalar, a subquery is its one column. As JSON, it is its rows, which have fields of their own. */
  #asValue(value: Cell, node: Syntax): Cell {
    const flow = this.#flow
    const { tree } = flow
    const isRows = tree
      .within(node.expression!, (one) => !tree.isFunction(one))
      .some(
        (one) =>
          tree.is(one, 'CallExpression') &&
          /^(?:json(?:ArrayFrom|ObjectFrom|BuildObject))$/.test(tree.calleeOf(one)),
      )
    const facts = tree.compiler.factsOf(tree.compiler.typeAt(node))
    const [type] = facts.kind === 'object' ? facts.arguments : []
    const isSubquery = /SelectQueryBuilder/.test(
      tree.symbolOf(tree.compiler.typeAt(node))?.name ?? '',
    )
    const holdsObjects =
      !isSubquery &&
      (isRows ||
        (!!type &&
          tree
            .leavesOf(type)
            .some(
              (leaf) =>
                !flow.packages.isScalar(leaf) &&
                !flow.packages.isOpaque(leaf) &&
                tree.compiler.factsOf(leaf).kind !== 'any',
            )))
    return holdsObjects
      ? value
      : flow.join(flow.notesOf(value), taintOf(flow.structureOf(value), { node }, flow))
  }

  #selectAll(query: Query, tables: Cell | undefined, call: PackageCall): void {
    const flow = this.#flow
    const all = (qualifier: string | undefined): Selected =>
      new Selected(flow, undefined, call.node.end, (whole, key) => whole.column(qualifier, key))
    query.selected.include(
      tables
        ? flow.map(this.#flat(tables, query, call), (name) => all(textOf(name)))
        : all(undefined).alone,
    )
  }

  /** An expression holds every column that a string in it may name, and all that its parts hold. */
  #expression(call: PackageCall, next: () => Query): Cell {
    const flow = this.#flow
    const { name, node, arguments: given, typeArguments = [] } = call
    const builder = next()
    const earlier = call.receiver && flow.notesOf(call.receiver)
    if (
      /^(?:countAll|lit|val)$/.test(name) ||
      (name === 'table' && call.path.includes('raw-builder'))
    )
      return flow.join(
        flow.clean,
        flow.notesOf(flow.filter(flow.join(...given), isSource)),
        name === 'table' ? this.#texts(given, node, 'from ') : undefined,
      )
    if (
      /^(?:filterWhere(?:Ref)?|over|orderBy|distinct|withinGroupOrderBy|\$castTo|\$notNull|withPlugin)$/.test(
        name,
      )
    )
      return call.receiver ?? flow.clean
    const parts =
      name === 'execute'
        ? flow.nothing
        : this.#flat(
            flow.join(
              ...(node.template
                ? given.slice(1)
                : name === 'fn' || name === 'agg'
                  ? given.slice(1)
                  : given),
            ),
            builder,
            call,
          )
    // In a template a string is a parameter, and names nothing.
    const texts = node.template
      ? new SqlText(flow, partsOf(node).join(' ? '), node).alone
      : this.#texts([parts], node, '')
    const held = flow.join(
      earlier,
      texts,
      taintOf(
        flow.filter(parts, (one) => textOf(one) === undefined),
        call,
        flow,
      ),
    )
    if (name !== 'execute') return flow.join(flow.clean, held, ...typeArguments)
    const database = new Query(flow)
    database.database.include(this.#databaseIn([...node.arguments!][0]))
    const rows = flow.map(held, (one) =>
      one instanceof SqlText ? columnsNamedBy(one, database.scope, flow) : one,
    )
    const result = new MutableObject(flow)
    result.write(
      'rows',
      flow.join(rows, flow.packages.described([flow.structureOf(call.receiver!)]).alone),
    )
    return result.alone
  }

  #texts(cells: Cell[], node: Syntax, before: string): Cell {
    const flow = this.#flow
    return flow.map(flow.join(...cells), (one) =>
      textOf(one) === undefined ? undefined : new SqlText(flow, before + textOf(one), node),
    )
  }
}
