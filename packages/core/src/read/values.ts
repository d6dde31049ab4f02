import type { ReadContext } from './context.ts'
import type { Literal, ValueNode } from './outline.ts'
import { nameOf, type Node, pathOf, spanOf, typeArgumentsOf } from './syntax.ts'
import { readClassReference, readType } from './types.ts'

/** Operands further down than this are not looked at. */
const OPERATION_DEPTH = 100

/** The value of a literal, or `undefined` for any other expression. */
export function literalOf(node: Node): Literal | null | undefined {
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      // SWC's JSON has no way to write a number that overflows.
      return (node.value as Literal | null) ?? Infinity
    case 'NullLiteral':
      return null
    case 'TemplateLiteral': {
      // SWC decodes some escapes wrongly, so a template that has one is not taken as a literal.
      const { raw } = node.quasis[0]!.value as { raw: string }
      return node.quasis.length === 1 && !raw.includes('\\') ? raw : undefined
    }
    case 'UnaryExpression': {
      const operand = node.operator === '-' ? literalOf(node.argument) : undefined
      return typeof operand === 'number' ? -operand : undefined
    }
    default:
      return undefined
  }
}

/** As much of an expression as can be known without running it. */
export function readValue(node: Node, context: ReadContext): ValueNode {
  const span = spanOf(node)
  const value = literalOf(node)
  if (value !== undefined) return { kind: 'literal', value, ...span }
  const path = pathOf(node)
  if (path) return { kind: 'reference', path, ofValue: true, ...span }
  switch (node.type) {
    case 'ArrayExpression':
      if (node.elements.includes(null)) return { kind: 'code', ...span }
      return {
        kind: 'array',
        items: node.elements.map((item) => readValue(item!, context)),
        ...span,
      }
    case 'ObjectExpression':
      return readObject(node, context)
    case 'SpreadElement':
      return { kind: 'spread', value: readValue(node.argument, context), ...spanOf(node.argument) }
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
      return { ...readValue(node.expression, context), ...span }
    case 'TSAsExpression':
    case 'TSTypeAssertion': {
      const type = node.typeAnnotation!
      const inner = readValue(node.expression, context)
      if (type.typeName?.name === 'const') return { kind: 'as-const', value: inner, ...span }
      return { kind: 'cast', value: inner, type: readType(type, context), ...span }
    }
    case 'NewExpression':
      return {
        kind: 'new',
        type: readClassReference(node.callee, typeArgumentsOf(node), context),
        ...span,
      }
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return { kind: 'function', ...span }
    case 'UnaryExpression':
      return readOperation(node, [node.argument], context)
    case 'BinaryExpression':
      // SWC counts these as binary too.
      if (/^(?:&&|\|\||\?\?)$/.test(node.operator)) return { kind: 'code', ...span }
      return readOperation(node, [node.left, node.right], context)
    case 'BigIntLiteral':
      return { kind: 'bigint', ...span }
    case 'TemplateLiteral':
      return { kind: 'template', ...span }
    default:
      return { kind: 'code', ...span }
  }
}

function readOperation(node: Node, parts: Node[], context: ReadContext): ValueNode {
  if (context.depth >= OPERATION_DEPTH) return { kind: 'code', ...spanOf(node) }
  context.depth++
  const operands = parts.map((part) => readValue(part, context))
  context.depth--
  return { kind: 'operation', operator: node.operator, operands, ...spanOf(node) }
}

function readObject(node: Node, context: ReadContext): ValueNode {
  const { properties } = node
  if (properties.some((entry) => entry.computed)) return { kind: 'code', ...spanOf(node) }
  const entries = properties.map((entry) => {
    if (entry.type === 'SpreadElement') {
      return { name: '', value: readValue(entry, context), ...spanOf(entry.argument) }
    }
    const value: ValueNode =
      entry.type === 'ObjectMethod'
        ? { kind: entry.kind === 'method' ? 'function' : 'code', ...spanOf(entry.key) }
        : readValue(entry.value as Node, context)
    return { name: nameOf(entry.key), value, ...spanOf(entry.key) }
  })
  return { kind: 'object', entries, ...spanOf(node) }
}
