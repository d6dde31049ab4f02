import type { CompilerType } from '../compiler/compiler.ts'
import type { PackageCall } from '../flow/adapter.ts'
import { bare, FromCaller } from '../flow/by-value/marks.ts'
import { OfType } from '../flow/by-value/of-type.ts'
import { Stripped } from '../flow/by-value/stripped.ts'
import { Typed } from '../flow/by-value/typed.ts'
import type { Cell } from '../flow/cell.ts'
import { recordOf } from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import { Made } from '../flow/made.ts'

/** Where a schema's type has that of its output: Standard Schema, zod 3, and TypeBox. */
const OUTPUTS = [['~standard', 'types', 'output'], ['_output'], ['static']]

export function outputOf(schema: CompilerType, { tree }: Flow): CompilerType | undefined {
  return OUTPUTS.map((path) =>
    path.reduce<CompilerType | undefined>(
      (type, name) => type && tree.propertyType(type, name),
      schema,
    ),
  ).find(Boolean)
}

/** What is left of `input` after the schemas in a cell have stripped the keys that they don't name. */
export function strippedBy(schemas: Cell, input: Cell, flow: Flow): Cell {
  return flow.map(schemas, (value) => {
    const schema = bare(value)
    if (schema instanceof FromCaller) return schema
    const type =
      schema instanceof OfType
        ? schema.shape.type
        : schema instanceof Made && schema.node && flow.tree.compiler.typeAt(schema.node)
    const output = type && outputOf(type, flow)
    return output ? strippedTo(output, input, flow) : undefined
  })
}

function strippedTo(output: CompilerType, input: Cell, flow: Flow): Cell {
  return Typed.all(flow, Stripped.all(flow, input, output), output)
}

/** The result of `schema.parse(input)` or `parse(schema, input)`, and of their `safeParse`. */
export function parsedValue(call: PackageCall, flow: Flow): Cell {
  const { tree } = flow
  const { node, name, receiver, arguments: given } = call
  const [schemas = flow.nothing, input = flow.nothing] = receiver ? [receiver, ...given] : given
  const written = receiver ? node.expression!.expression : [...node.arguments!][0]
  const output = written && outputOf(tree.compiler.typeAt(written), flow)
  // In `validate(schema, body)`, only the schema that is passed in says which keys there are.
  const isKnown = output && !flow.byValue!.shapes.of(output).isOpen
  const data = isKnown ? strippedTo(output, input, flow) : strippedBy(schemas, input, flow)
  if (!/^s(?:afe|pa$)/.test(name)) return data
  const keys = flow.join(flow.constant('data').alone, flow.constant('output').alone)
  return recordOf(flow, keys, data)
}
