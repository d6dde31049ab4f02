import { outputOf } from '../../adapters/parsed-values.ts'
import type { Syntax } from '../../compiler/compiler.ts'
import { Stripped } from '../../flow/by-value/stripped.ts'
import type { Cell } from '../../flow/cell.ts'
import { listOf, recordOf } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'

/**
 * What is left of a value under a route's schema. A response has only the properties that its
 * schema names. A request loses the others only under `additionalProperties: false`, or under zod.
 */
export function bySchema(
  written: Syntax,
  value: Cell,
  side: 'request' | 'response',
  flow: Flow,
): Cell {
  const { tree, files } = flow
  const schema = tree.definitionOf(written)
  const type = tree.compiler.typeAt(written)
  const output = outputOf(type, flow)
  if (output) {
    const keepsOthers =
      side === 'request' &&
      !!tree.propertyType(type, 'static') &&
      !/additionalProperties: false/.test(files.sourceOf(schema))
    return keepsOthers ? value : Stripped.all(flow, value, output)
  }
  const [items, properties, others] = ['items', 'properties', 'additionalProperties'].map((name) =>
    tree.optionIn(schema, name),
  )
  if (items)
    return listOf(
      flow,
      flow.lazy(() => bySchema(items, flow.items(value), side, flow)),
    )
  if (side === 'request' ? !tree.is(others, 'FalseKeyword') : tree.is(others, 'TrueKeyword'))
    return value
  // A scalar is written as it is. Of an object without `properties`, or behind a `$ref`, nothing is known to be.
  if (!properties) return flow.notesOf(value)
  const fields = tree.membersOf(tree.definitionOf(properties)).flatMap((member) => {
    const name = tree.nameOf(member)
    if (name === undefined) return []
    const inner = flow.lazy(() =>
      bySchema(member.initializer ?? member.name!, flow.find(value, name), side, flow),
    )
    return recordOf(flow, flow.constant(name).alone, inner)
  })
  return flow.join(...fields)
}
