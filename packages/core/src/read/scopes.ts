import { addScope, type ReadContext } from './context.ts'
import { anonymous, declareStatements, named, readObjectDeclaration } from './declarations.ts'
import type { Declaration, Span } from './outline.ts'
import { bodyOf, boundBy, eachChild, type Node, touches } from './syntax.ts'
import { typeParameterName } from './types.ts'

export function isFunction(node: Node): boolean {
  return /^(?:(?:Arrow)?Function(?:Declaration|Expression)|(?:Class|ClassPrivate|Object)Method)$/.test(
    node.type,
  )
}

export function isClass(node: Node): boolean {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression'
}

/** The scope that holds inside a node: a new one, with its bindings, if the node opens one. */
export function scopeInside(
  node: Node,
  parent: Node,
  outer: number,
  mentions: readonly Span[],
  context: ReadContext,
): number {
  const namespace = context.namespaceScopes.get(node)
  if (namespace !== undefined) return namespace
  const variable = (id: Node): Declaration => ({ kind: 'variable', ...named(id, context) })
  const open = (around: number, bindings: Declaration[], statements: Node[] = []): number => {
    const scope = addScope(context, around)
    context.scopes[scope]!.declarations.push(...bindings)
    declareStatements(statements, scope, context)
    return scope
  }

  if (isFunction(node)) {
    const own = node.type === 'FunctionExpression' && node.id ? [node.id] : []
    const names = [...own, ...node.params.flatMap(boundBy), ...hoistedIn(node, mentions)]
    return open(outer, [...names.map(variable), ...typeParametersOf(node)])
  }
  if (isClass(node)) {
    if (node.type === 'ClassDeclaration') return open(outer, typeParametersOf(node))
    const id = node.id ?? (parent.type === 'VariableDeclarator' && boundBy(parent.id)[0])
    const self = readObjectDeclaration(node, id ? named(id, context) : anonymous(node), context)
    return open(open(outer, [self]), typeParametersOf(node))
  }
  switch (node.type) {
    case 'BlockStatement':
      return open(outer, [], bodyOf(node))
    case 'StaticBlock':
      return open(outer, hoistedIn(node, mentions).map(variable), bodyOf(node))
    case 'SwitchStatement':
      return open(
        outer,
        [],
        node.cases.flatMap((branch) => branch.consequent),
      )
    case 'ForStatement':
      return open(outer, [], node.init ? [node.init] : [])
    case 'ForInStatement':
    case 'ForOfStatement':
      return open(outer, [], [node.left])
    case 'CatchClause':
      return open(outer, boundBy(node.param ?? null).map(variable))
    default:
      return outer
  }
}

function typeParametersOf(node: Node): Declaration[] {
  return (node.typeParameters?.params ?? []).map((parameter) => ({
    kind: 'type-parameter',
    name: typeParameterName(parameter),
    start: parameter.start,
    end: parameter.end,
  }))
}

/** The `var`s in a function's inner blocks that could shadow a macro. */
function hoistedIn(owner: Node, mentions: readonly Span[]): Node[] {
  const found: Node[] = []
  const visit = (node: Node): void => {
    if (isFunction(node) || isClass(node) || !touches(mentions, node)) return
    if (node.type === 'VariableDeclaration' && node.kind === 'var') {
      found.push(...node.declarations.flatMap(({ id }) => boundBy(id)))
    }
    eachChild(node, visit)
  }
  eachChild(owner, visit)
  return found
}
