import type { Span } from './outline.ts'
import type { Node } from './syntax.ts'

// SWC's published node types lag behind its output, so the raw tree is handled untyped here.
// oxlint-disable-next-line no-explicit-any
type Raw = any

export interface ConvertedTree {
  program: Node
  /** Strings, templates, regular expressions and JSX text: where `//` opens no comment. */
  literals: Span[]
  /** The end of each block whose content no outline holds, by its start. */
  blocks: Map<number, number>
}

const LITERALS = new Set(['StringLiteral', 'TemplateElement', 'RegExpLiteral', 'JSXText'])

/** Rewrites SWC's tree, in place, into the shape that Babel gives for the nodes that we read. */
export function convertTree(tree: unknown, text: string, ascii = false): ConvertedTree {
  const offsetOf = offsetsOf(ascii ? '' : text)
  const literals: Span[] = []
  const blocks = new Map<number, number>()

  function convert(node: Raw): Raw {
    const { type } = node
    // A third of all nodes.
    if (type === 'Identifier' && !node.typeAnnotation) {
      node.start = offsetOf(node.span.start)
      node.end = offsetOf(node.span.end)
      node.name = node.value
      return node
    }
    if (type === 'BigIntLiteral') node.value = undefined
    for (const key in node) {
      const child = node[key]
      if (typeof child !== 'object' || child === null || key === 'span') continue
      const converted = Array.isArray(child) ? convertAll(child) : convert(child)
      if (converted !== child) node[key] = converted
    }
    if (node.span) {
      node.start = offsetOf(node.span.start)
      // A parameter's span stops short of its type.
      node.end = Math.max(offsetOf(node.span.end), node.typeAnnotation?.end ?? 0)
    }
    if (!type) return 'spread' in node ? argumentOf(node, offsetOf) : node
    const known = (node.type = typeNamed(type))
    if (LITERALS.has(known)) literals.push(node)
    const converted = reshape(node)
    const block = known === 'TSFunctionType' ? node.typeAnnotation.typeAnnotation : node
    if (block.type === 'BlockStatement' || block !== node) blocks.set(block.start, block.end)
    return converted
  }

  function convertAll(nodes: Raw[]): Raw[] {
    for (let i = 0; i < nodes.length; i++) {
      const item = nodes[i]
      if (item && typeof item === 'object')
        nodes[i] = Array.isArray(item) ? convertAll(item) : convert(item)
    }
    return nodes
  }

  const program: Node = convert(tree)
  program.start = 0
  program.end = text.length
  return { program, literals: literals.sort((a, b) => a.start - b.start), blocks }
}

const TYPES = new Map<string, string>()

/** A type with Babel's prefix. It is made a key once: the engine compares those by address, and JSON's strings by letter. */
function typeNamed(raw: string): string {
  let type = TYPES.get(raw)
  if (type === undefined)
    TYPES.set(raw, (type = Object.keys({ [raw.replace(/^Ts/, 'TS')]: 0 })[0]!))
  return type
}

/** Maps SWC's offsets, which count UTF-8 bytes from 1, to indexes into the text. */
function offsetsOf(text: string): (offset: number) => number {
  const ends: number[] = []
  const surplus: number[] = []
  let extra = 0
  for (const { 0: run, index } of text.matchAll(/[^\0-\x7f]+/g)) {
    extra += new TextEncoder().encode(run).length - run.length
    ends.push(index + run.length + extra)
    surplus.push(extra)
  }
  return (offset) => {
    let low = 0
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >> 1
      if (ends[middle]! < offset) low = middle + 1
      else high = middle
    }
    return offset - 1 - (low > 0 ? surplus[low - 1]! : 0)
  }
}

function argumentOf({ spread, expression }: Raw, offsetOf: (offset: number) => number): Raw {
  if (!spread) return expression
  const start = offsetOf(spread.start)
  return { type: 'SpreadElement', start, end: expression.end, argument: expression }
}

function as(node: Raw, type: string, changes?: object): Raw {
  node.type = type
  return changes ? Object.assign(node, changes) : node
}

/** Moves a property, so that a walk doesn't meet the same child twice. */
function move(node: Raw, from: string, to: string): Raw {
  node[to] = node[from]
  node[from] = undefined
  return node
}

function unwrapKey(node: Raw, key: string): Raw {
  if (node[key].type === 'Computed')
    Object.assign(node, { computed: true, [key]: node[key].expression })
  return node
}

function classMember(node: Raw, type: string): Raw {
  const { params, body, decorators, typeParameters, returnType } = node.function ?? {}
  if (node.function) as(node, type, { params, body, decorators, typeParameters, returnType })
  node.function = undefined
  node.type = type
  node.static = node.isStatic
  node.abstract = node.isAbstract
  node.optional = node.isOptional
  node.kind = node.kind === 'getter' ? 'get' : node.kind === 'setter' ? 'set' : node.kind
  return unwrapKey(node, 'key')
}

function property(key: Raw, value: Raw, shorthand: boolean): Raw {
  const node = { type: 'ObjectProperty', start: key.start, end: value.end, key, value, shorthand }
  return unwrapKey(node, 'key')
}

function reshape(node: Raw): Raw {
  switch (node.type) {
    case 'Identifier':
      node.name = node.value
      return node
    case 'PrivateName':
      node.id = { name: node.value }
      return node
    case 'TemplateElement':
      node.value = { raw: node.raw.replace(/\r\n?/g, '\n') }
      return node
    case 'Module':
    case 'Script':
      return as(node, 'Program')
    case 'FunctionBody':
    case 'BlockStatement':
      return as(move(node, 'stmts', 'body'), 'BlockStatement')
    case 'StaticBlock':
      node.body = node.body.body
      return node
    case 'ParenthesisExpression':
      return node.expression
    case 'OptionalChainingExpression':
      return as(node.base, `Optional${node.base.type}`)
    case 'MemberExpression':
    case 'SuperPropExpression':
      return unwrapKey(as(node, 'MemberExpression'), 'property')
    case 'Parameter':
      return node.decorators?.length
        ? Object.assign(node.pat, { decorators: node.decorators })
        : node.pat
    case 'SpreadElement':
      return Object.assign(move(node, 'arguments', 'argument'), spanOfChild(node.argument))
    case 'ObjectExpression':
      node.properties = node.properties.map((entry: Raw) =>
        entry.type === 'Identifier' ? property({ ...entry }, entry, true) : entry,
      )
      return node
    case 'KeyValueProperty':
    case 'KeyValuePatternProperty':
      return property(node.key, node.value, false)
    case 'AssignmentPatternProperty': {
      const { key: left, value: right, start, end } = node
      const value = right ? { type: 'AssignmentPattern', start, end, left, right } : left
      return property({ ...left }, value, true)
    }
    case 'MethodProperty':
    case 'GetterProperty':
    case 'SetterProperty':
      node.kind = node.type === 'MethodProperty' ? 'method' : 'getter'
      return classMember(node, 'ObjectMethod')
    case 'UsingDeclaration':
      return as(move(node, 'decls', 'declarations'), 'VariableDeclaration', { kind: 'using' })
    case 'FunctionDeclaration':
    case 'FunctionExpression':
      return move(node, 'identifier', 'id')
    case 'ClassDeclaration':
    case 'ClassExpression':
      move(node, 'superTypeParams', 'superTypeParameters')
      return move(move(node, 'identifier', 'id'), 'typeParams', 'typeParameters')
    case 'ClassProperty':
    case 'PrivateProperty':
    case 'AutoAccessor':
      return classMember(node, 'ClassProperty')
    case 'ClassMethod':
    case 'PrivateMethod':
      return classMember(node, 'ClassMethod')
    case 'Constructor':
      return as(node, 'ClassMethod', { kind: 'constructor' })
    case 'JSXOpeningElement':
    case 'JSXClosingElement':
    case 'JSXAttribute':
      node.name = undefined
      return node
    default:
      return node.type.startsWith('TS') ? reshapeTypeScript(node) : reshapeModuleItem(node)
  }
}

function spanOfChild({ start, end }: Span): Span {
  return { start, end }
}

function reshapeModuleItem(node: Raw): Raw {
  switch (node.type) {
    case 'ImportDeclaration':
      node.importKind = node.typeOnly ? 'type' : 'value'
      return node
    case 'ImportSpecifier':
      node.importKind = node.isTypeOnly ? 'type' : 'value'
      node.imported ??= node.local
      return node
    case 'ExportDeclaration':
      return as(node, 'ExportNamedDeclaration', { specifiers: [] })
    case 'ExportNamedDeclaration':
    case 'ExportAllDeclaration':
      node.exportKind = node.typeOnly ? 'type' : 'value'
      return node
    case 'ExportSpecifier':
      node.exportKind = node.isTypeOnly ? 'type' : 'value'
      node.exported ??= node.orig
      return move(node, 'orig', 'local')
    case 'ExportNamespaceSpecifier':
      return move(node, 'name', 'exported')
    case 'ExportDefaultDeclaration':
      node.decl.type = node.decl.type.replace('Expression', 'Declaration')
      return move(node, 'decl', 'declaration')
    case 'ExportDefaultExpression':
      return as(move(node, 'expression', 'declaration'), 'ExportDefaultDeclaration')
    default:
      return node
  }
}

function reshapeTypeScript(node: Raw): Raw {
  if (node.typeParams) move(node, 'typeParams', 'typeParameters')
  switch (node.type) {
    case 'TSKeywordType':
      return as(node, `TS${node.kind}Keyword`)
    case 'TSArrayType':
      return move(node, 'elemType', 'elementType')
    case 'TSTupleType':
      return move(node, 'elemTypes', 'elementTypes')
    case 'TSTupleElement': {
      const { label, ty, start, end } = node
      if (label?.type === 'RestElement')
        return { type: 'TSRestType', start, end, typeAnnotation: ty }
      return label?.optional ? { type: 'TSOptionalType', start, end, typeAnnotation: ty } : ty
    }
    case 'TSMappedType':
      return move(node, 'typeParam', 'typeParameter')
    case 'TSTypeOperator':
      return move(node, 'op', 'operator')
    case 'TSTypeParameterDeclaration':
      return move(node, 'parameters', 'params')
    case 'TSMethodSignature':
      return move(node, 'typeAnn', 'typeAnnotation')
    case 'TSGetterSignature':
      return as(node, 'TSMethodSignature', { kind: 'get', params: [] })
    case 'TSSetterSignature':
      return as(node, 'TSMethodSignature', { kind: 'set', params: [node.param], param: undefined })
    case 'TSIndexSignature':
      node.static = node.static || node.isStatic
      return node
    case 'TSParameterProperty':
      return move(node, 'param', 'parameter')
    case 'TSEnumMember':
      return move(node, 'init', 'initializer')
    case 'TSNamespaceDeclaration':
      return as(node, 'TSModuleDeclaration')
    case 'TSImportEqualsDeclaration':
      return move(node, 'moduleRef', 'moduleReference')
    case 'TSInstantiation':
      return as(node, 'TSInstantiationExpression')
    case 'TSConstAssertion': {
      const typeName = { type: 'Identifier', name: 'const' }
      return as(node, 'TSAsExpression', { typeAnnotation: { type: 'TSTypeReference', typeName } })
    }
    default:
      return node
  }
}
