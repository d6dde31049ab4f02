import type { Field, Struct } from '../../model/model.ts'
import type { CompilerType, Syntax } from './compiler.ts'
import type { Inference } from './inference.ts'
import { fieldsNamed, type Match } from './mentions.ts'
import type { Reach } from './reach.ts'
import type { Inputs } from './sources.ts'

/** The tables behind the result of a query, and the columns behind each of its keys. */
export interface Selection {
  tables: Struct[]
  /** `undefined` for a key that an expression of unknown columns has. */
  columnsOf(key: string): Match[] | undefined
}

const COLUMN = /^(?:(.+)\.)?([^.]+?)(?: as (.+))?$/

function isKysely(path: string): boolean {
  return path.includes('/kysely/dist/')
}

/** Kysely names tables, columns and aliases in strings, which the compiler can't link to them. */
export function selectionOf(
  type: CompilerType,
  node: Syntax,
  { sources, types }: Inputs,
  reach: Reach,
  place: Field['place'],
  inference: Inference,
): Selection | undefined {
  const { tree } = inference
  const { compiler } = tree
  const alias = tree.closest(node, 'TypeAliasDeclaration')?.name?.text ?? ''
  if (!isKysely(compiler.pathOf(node)) || !alias.endsWith('Selection')) return undefined
  const tablesNamed = (name: string): Struct[] =>
    types
      .flatMap(
        (input) =>
          (tree.partsOf(input).every((part) => tree.symbolOf(part)) &&
            tree.propertyType(input, name)) ||
          [],
      )
      .flatMap((table) =>
        inference.structsOf(
          table,
          inference.origins.reachOf(fieldsNamed(name, sources), reach),
          place,
        ),
      )
  const keys = tree.optionsOf(compiler.keysOf(type))
  const columns = tree.stringsOf(keys).map((key) => COLUMN.exec(key) ?? [])
  const joined = tree.stringsOf(types).flatMap(tablesNamed)
  const tables = [...joined, ...sources]
  const aliases = new Set(columns.flatMap(([, table]) => table ?? [])).size
  const computed = keys
    .flatMap((key) => (tree.symbolOf(key) ? [key, ...compiler.resultsOf(key, 'call')] : []))
    .flatMap((expression) => tree.stringsOf([tree.propertyType(expression, 'alias') ?? []].flat()))
  return {
    tables,
    columnsOf(key) {
      const selected = columns.filter(([, , column, as = column]) => as === key)
      if (selected.length === 0 || computed.includes(key)) return undefined
      return selected.flatMap(([, table, column]) => {
        const named = table ? tablesNamed(table) : []
        return fieldsNamed(column!, named.length > 0 ? named : tables).map((match) => ({
          ...match,
          row: aliases > 1 ? table : undefined,
        }))
      })
    },
  }
}

/** Whether a value is the rows of a subquery, as `jsonArrayFrom` gives them. Those are traced themselves. */
export function holdsRows(value: CompilerType, { tree }: Inference): boolean {
  const { compiler } = tree
  return tree.partsOf(value).every((part) => {
    const facts = compiler.factsOf(part)
    if (facts.kind === 'array')
      return tree.partsOf(facts.element).every((row) => isKysely(tree.homeOf(row)))
    return facts.kind === 'null' || facts.kind === 'undefined' || isKysely(tree.homeOf(part))
  })
}
