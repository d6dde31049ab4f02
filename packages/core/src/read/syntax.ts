import type { Span } from './outline.ts'

/**
 * A syntax node, in the shape that Babel gives and that the SWC reader converts to.
 * Which of these properties a node has depends on its `type`. Nodes never leave the read step.
 */
export interface Node extends Span {
  type: string
  name: string
  kind: string
  operator: string
  value: unknown
  body: unknown
  id: Node
  key: Node
  left: Node
  right: Node
  local: Node
  imported: Node
  exported: Node
  object: Node
  property: Node
  callee: Node
  argument: Node
  expression: Node
  literal: Node
  typeName: Node
  exprName: Node
  parameter: Node
  elementType: Node
  objectType: Node
  indexType: Node
  moduleReference: Node
  params: Node[]
  arguments: Node[]
  elements: (Node | null)[]
  properties: Node[]
  specifiers: Node[]
  declarations: Node[]
  types: Node[]
  elementTypes: Node[]
  members: Node[]
  expressions: Node[]
  quasis: Node[]
  cases: Node[]
  consequent: Node[]
  parameters?: Node[]
  extends?: Node[] | null
  implements?: Node[] | null
  decorators?: Node[] | null
  source?: Node | null
  declaration?: Node | null
  init?: Node | null
  initializer?: Node | null
  param?: Node | null
  default?: Node | null
  nameType?: Node | null
  typeParameter?: Node
  constraint?: Node | null
  qualifier?: Node | null
  superClass?: Node | null
  returnType?: Node | null
  typeAnnotation?: Node | null
  typeParameters?: Node | null
  typeArguments?: Node | null
  superTypeParameters?: Node | null
  superTypeArguments?: Node | null
  accessibility?: 'public' | 'protected' | 'private' | null
  importKind?: string
  exportKind?: string
  computed?: boolean
  shorthand?: boolean
  optional?: boolean
  readonly?: boolean
  static?: boolean
  declare?: boolean
  abstract?: boolean
  global?: boolean
  isExport?: boolean
}

export interface Syntax {
  program: Node
  comments: Span[]
}

/** Thrown by a reader for text that it refuses. */
export class ReadFailure extends Error {
  readonly offset: number
  /** Set when the text is not wrong, but nested past this limit. */
  readonly limit?: number

  constructor(message: string, offset: number, limit?: number) {
    super(message)
    this.offset = offset
    this.limit = limit
  }
}

export function spanOf(node: Span): Span {
  return { start: node.start, end: node.end }
}

/** Calls `visit` for each child, with the name of the property that holds it. */
export function eachChild(node: Node, visit: (child: Node, key: string) => void): void {
  for (const key in node) {
    const value = node[key as keyof Node]
    if (typeof value !== 'object' || value === null) continue
    if (Array.isArray(value)) {
      for (const item of value as (Node | null)[]) if (item?.type) visit(item, key)
    } else if ((value as Node).type) visit(value as Node, key)
  }
}

/** The statements or members of a node, whether or not a body node wraps them. */
export function bodyOf(node: Node): Node[] {
  const { body } = node
  return Array.isArray(body) ? (body as Node[]) : body ? bodyOf(body as Node) : []
}

/** Where a node starts once its decorators are counted, which the parsers disagree on. */
export function decoratedStart(node: Node): number {
  const decorator = (node.declaration ?? node).decorators?.[0]
  return Math.min(node.start, decorator?.start ?? Infinity)
}

/** Babel 7 calls them `typeParameters`. */
export function typeArgumentsOf(node: Node): Node[] {
  return (node.typeArguments ?? node.typeParameters)?.params ?? []
}

/** The text of an identifier, a private name, or a literal that stands for a name. */
export function nameOf(node: Node): string {
  if (node.type === 'PrivateName') return `#${node.id.name}`
  return node.type === 'Identifier' ? node.name : String(node.value)
}

/** `a.b.c` as its names, in an expression or a type. */
export function pathOf(node: Node): string[] | undefined {
  if (node.type === 'Identifier') return [node.name]
  const qualified = node.type === 'TSQualifiedName'
  if (!qualified && (node.type !== 'MemberExpression' || node.computed)) return undefined
  const head = pathOf(qualified ? node.left : node.object)
  return head && [...head, nameOf(qualified ? node.right : node.property)]
}

/** The identifiers that a parameter or a destructuring pattern binds. */
export function boundBy(pattern: Node | null): Node[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern]
    case 'TSParameterProperty':
      return boundBy(pattern.parameter)
    case 'AssignmentPattern':
      return boundBy(pattern.left)
    case 'RestElement':
      return boundBy(pattern.argument)
    case 'ObjectProperty':
      return boundBy(pattern.value as Node)
    case 'ObjectPattern':
      return pattern.properties.flatMap(boundBy)
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundBy)
    default:
      return []
  }
}

/** An identifier's own span. Babel stretches it over its type and decorators, and SWC starts `declare` at a modifier. */
export function nameSpan(node: Node, text: string): Span {
  if (node.type !== 'Identifier') return spanOf(node)
  const from = Math.max(node.start, node.decorators?.at(-1)?.end ?? 0)
  const ahead = node.decorators?.length || node.name === 'declare'
  const start = ahead ? Math.max(from, text.indexOf(node.name, from)) : from
  return { start, end: start + node.name.length }
}

/** Whether any of the sorted, disjoint spans touches a node. */
export function touches(spans: readonly Span[], node: Node): boolean {
  const start = decoratedStart(node)
  let low = 0
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >> 1
    if (spans[middle]!.end < start) low = middle + 1
    else high = middle
  }
  return low < spans.length && spans[low]!.start <= node.end
}
