import { LIMITS } from '../limits.ts'
import { noteImport, type ReadContext } from './context.ts'
import { readMembers } from './members.ts'
import type { Modifiers, Span, TypeNode, TypeParameter } from './outline.ts'
import { nameOf, type Node, pathOf, ReadFailure, spanOf, typeArgumentsOf } from './syntax.ts'
import { literalOf } from './values.ts'

const UNSUPPORTED: Record<string, string> = {
  TSConditionalType: 'a conditional type',
  TSThisType: 'the type "this"',
}

/** The type after a colon, if there is one. */
export function readAnnotation(
  annotation: Node | null | undefined,
  context: ReadContext,
): TypeNode | undefined {
  return annotation ? readType(annotation.typeAnnotation!, context) : undefined
}

export function readType(node: Node, context: ReadContext): TypeNode {
  if (++context.depth > LIMITS.typeDepth) {
    throw new ReadFailure('The nesting of a type', node.start, LIMITS.typeDepth)
  }
  const type = convert(node, context)
  context.depth--
  return type
}

/** A named type in any position: a reference or a base type. */
export function readReference(
  name: Node,
  typeArguments: Node[],
  context: ReadContext,
  { start, end }: Span = name,
): TypeNode {
  const path = pathOf(name)
  if (!path) return { kind: 'unsupported', what: 'the result of an expression', start, end }
  const types = typeArguments.map((argument) => readType(argument, context))
  return { kind: 'reference', path, arguments: types, start, end }
}

/** The class that an expression names. */
export function readClassReference(
  name: Node,
  typeArguments: Node[],
  context: ReadContext,
): TypeNode {
  const type = readReference(name, typeArguments, context)
  return type.kind === 'reference' ? { ...type, ofValue: true } : type
}

export function readTypeParameters(node: Node, context: ReadContext): TypeParameter[] {
  return (node.typeParameters?.params ?? []).map((parameter) => ({
    name: typeParameterName(parameter),
    constraint: parameter.constraint ? spanOf(readType(parameter.constraint, context)) : undefined,
    default: parameter.default ? readType(parameter.default, context) : undefined,
  }))
}

/** Babel 7 gives a string, and the others an identifier. */
export function typeParameterName({ name }: { name: string | Node }): string {
  return typeof name === 'string' ? name : name.name
}

function convert(node: Node, context: ReadContext): TypeNode {
  const { start, end } = node
  const read = (child: Node): TypeNode => readType(child, context)
  switch (node.type) {
    case 'TSTypeReference':
      return readReference(node.typeName, typeArgumentsOf(node), context, node)
    case 'TSImportType': {
      const specifier = node.source ?? node.argument
      const source = nameOf(specifier.literal ?? specifier)
      noteImport(source, node, context)
      const path = (node.qualifier && pathOf(node.qualifier)) ?? []
      return {
        kind: 'reference',
        source,
        path,
        arguments: typeArgumentsOf(node).map(read),
        start,
        end,
      }
    }
    case 'TSParenthesizedType':
      return read(node.typeAnnotation!)
    case 'TSArrayType':
      return { kind: 'array', element: read(node.elementType), start, end }
    case 'TSTupleType':
      return {
        kind: 'tuple',
        elements: node.elementTypes.map((item) => element(item, read)),
        start,
        end,
      }
    case 'TSUnionType':
    case 'TSIntersectionType': {
      if (node.types.length === 1) return read(node.types[0]!)
      const kind = node.type === 'TSUnionType' ? 'union' : 'intersection'
      return { kind, members: node.types.map(read), start, end }
    }
    case 'TSTypeLiteral':
      return { kind: 'object', members: readMembers(node.members, context), start, end }
    case 'TSIndexedAccessType':
      return {
        kind: 'indexed',
        object: read(node.objectType),
        index: read(node.indexType),
        start,
        end,
      }
    case 'TSMappedType':
      return mapped(node, read)
    case 'TSTypeOperator':
      if (node.operator === 'keyof')
        return { kind: 'keyof', operand: read(node.typeAnnotation!), start, end }
      return { ...read(node.typeAnnotation!), start, end }
    case 'TSTypeQuery': {
      const path = pathOf(node.exprName)
      if (path && typeArgumentsOf(node).length === 0) return { kind: 'typeof', path, start, end }
      return { kind: 'unsupported', what: 'the type of an expression', start, end }
    }
    case 'TSLiteralType': {
      const value = literalOf(node.literal)
      if (value !== undefined && value !== null) return { kind: 'literal', value, start, end }
      if (node.literal.type === 'TemplateLiteral') return { kind: 'template', start, end }
      return { kind: 'keyword', name: 'bigint', start, end }
    }
    case 'TSTemplateLiteralType':
      return { kind: 'template', start, end }
    case 'TSFunctionType':
    case 'TSConstructorType':
      return { kind: 'function', start, end }
    default: {
      const keyword = /^TS(\w+)Keyword$/.exec(node.type)?.[1]
      if (keyword) return { kind: 'keyword', name: keyword.toLowerCase(), start, end }
      return {
        kind: 'unsupported',
        what: UNSUPPORTED[node.type] ?? 'a kind of type that is not known',
        start,
        end,
      }
    }
  }
}

function mapped(node: Node, read: (child: Node) => TypeNode): TypeNode {
  const { nameType, typeAnnotation, typeParameter } = node
  const span = spanOf(node)
  if (nameType || !typeAnnotation) return { kind: 'unsupported', what: 'a mapped type', ...span }
  const modifiers: Modifiers = {}
  for (const name of ['optional', 'readonly'] as const)
    if (node[name]) modifiers[name] = String(node[name]) !== '-'
  return {
    kind: 'mapped',
    // Babel 8 has the two parts on the node itself.
    parameter: typeParameterName(typeParameter ?? node.key),
    keys: read((typeParameter ?? node).constraint!),
    value: read(typeAnnotation),
    modifiers,
    ...span,
  }
}

function element(
  node: Node,
  read: (child: Node) => TypeNode,
): { type: TypeNode; optional: boolean; rest: boolean } {
  if (node.type === 'TSRestType') return { ...element(node.typeAnnotation!, read), rest: true }
  if (node.type === 'TSOptionalType')
    return { ...element(node.typeAnnotation!, read), optional: true }
  const named = node.type === 'TSNamedTupleMember'
  return {
    type: read(named ? node.elementType : node),
    optional: named && !!node.optional,
    rest: false,
  }
}
