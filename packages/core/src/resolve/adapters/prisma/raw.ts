import type { PackageCall } from '../../flow/adapter.ts'
import type { Cell } from '../../flow/cell.ts'
import { MutableObject } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { REST, textOf } from '../../flow/value.ts'
import { columnsNamedBy, type SqlScope } from '../sql-tables.ts'
import { partsOf, plain, SqlText } from '../sql-text.ts'
import type { Row } from './rows.ts'
import { mappedName } from './schema.ts'

/** The SQL text of a template or a call, with that of the fragments in it. */
export function sqlOf({ node, arguments: given }: PackageCall, flow: Flow): Cell {
  const parts = flow.contents(flow.join(...given))
  const texts = flow.map(parts, (one) =>
    one instanceof SqlText
      ? one
      : node.template || textOf(one) === undefined
        ? undefined
        : new SqlText(flow, textOf(one)!, node),
  )
  return flow.join(texts, node.template && new SqlText(flow, partsOf(node).join(' ? '), node).alone)
}

/** The rows of `$queryRaw` hold whatever its text names. `rows` has one for each model that it can mean. */
export function rawRows(call: PackageCall, rows: Row[], flow: Flow): Cell {
  const tables = rows.map(({ model: { written }, scalars }) => ({
    names: [written.name, mappedName(written)],
    columns: scalars,
    namesOf: (key: string): Cell =>
      flow.constant(mappedName(written.fields.find((one) => one.name === key)!)).alone,
  }))
  const texts = sqlOf(call, flow)
  // A fragment's columns are those of the tables that any part of the query names.
  const scope: SqlScope = {
    eachJoined: (listen) =>
      tables.forEach((table) =>
        texts.once(
          (text) => table.names.some((name) => (text as SqlText).namesTable(name)),
          () => listen(table),
        ),
      ),
    eachKnown: (listen) => tables.forEach(listen),
  }
  const taints = flow.map(texts, (text) => columnsNamedBy(text as SqlText, scope, flow))
  if (!call.typeArguments) return flow.join(flow.clean, taints)
  const named = flow.cell((into) => scope.eachJoined(({ columns }) => into.include(columns)))
  // Only a field that is a column under its own name is known to hold nothing else.
  const computed = new MutableObject(flow)
  flow.keys(flow.items(flow.join(...call.typeArguments))).each((key) => {
    const name = textOf(key) ?? REST
    const taint = (): void => computed.write(name, taints)
    texts.once((text) => (text as SqlText).newNames.includes(plain(name)), taint)
    const column = flow.find(named, name)
    column.demand()
    flow.solver.whenSettled(() => column.values.length === 0 && taint())
  })
  return flow.packages.described([...call.typeArguments, named, computed.alone]).alone
}
