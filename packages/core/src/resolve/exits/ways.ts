import type { Syntax } from '../compiler/compiler.ts'
import { isWrittenThrough } from '../flow/assignments.ts'
import type { Cell } from '../flow/cell.ts'
import type { Flow } from '../flow/flow.ts'
import type { Frame } from '../flow/frame.ts'
import { Uses } from '../flow/uses.ts'
import { argumentsOf } from './callers.ts'

/** Expressions that are tried for one finding. A longer way is cut short at its start. */
const MOST_TRIED = 300

/** An expression in one run of the code around it. */
export interface Point {
  node: Syntax
  frame: Frame
}

/** How a value came to a point: where it started, and each `return` that handed it on. */
export interface Way {
  start: Syntax
  returns: Point[]
}

/** Goes back from a point through the expressions that hold what `holds` looks for. */
export function wayTo(end: Point, holds: (cell: Cell) => boolean, flow: Flow): Way {
  const { tree, expressions, functions, variables } = flow
  const uses = new Uses(flow)
  const tried = new Set<string>()
  const isNext = ({ node, frame }: Point): boolean => {
    const key = `${tree.idOf(node)} ${frame.id}`
    if (tried.has(key) || tried.size > MOST_TRIED) return false
    tried.add(key)
    return holds(expressions.of(node, frame))
  }
  const at = (node: Syntax, frame: Frame): Point => ({
    node,
    frame: variables.frameOf(node, frame),
  })

  /** What a variable was given: its first value, the arguments for a parameter, and what is put into it. */
  const definitionsOf = ({ node, frame }: Point): Point[] => {
    let declared = tree.declarationOf(node)
    if (!declared || !variables.scopeOf(declared)) return []
    const written = uses.of(declared).flatMap((use) => {
      const statement = tree.closest(use, 'ExpressionStatement')?.expression
      const isWrite = statement && (statement.left === use || isWrittenThrough(use, flow))
      return isWrite ? [statement.right ?? [], ...(statement.arguments ?? [])].flat() : []
    })
    while (tree.is(declared, 'BindingElement')) declared = declared.parent.parent
    const { caller } = variables.frameOf(declared, frame)
    const loop = tree.is(declared.parent.parent, 'ForOfStatement')
      ? declared.parent.parent.expression
      : undefined
    const isParameter = tree.is(declared, 'Parameter')
    const site = isParameter ? (caller?.node ?? tree.callGiven(declared.parent)) : undefined
    const passed = site
      ? [...argumentsOf(site, tree), site.expression?.expression ?? []]
          .flat()
          .filter((one) => !isOfModule(one))
      : []
    return [
      ...[declared.initializer ?? loop ?? [], ...written].flat().map((one) => at(one, frame)),
      ...passed.map((one) => at(one, caller?.frame ?? frame)),
    ]
  }

  const partsOf = (point: Point): Point[] => {
    const { node, frame } = point
    if (tree.is(node, 'Identifier')) return definitionsOf(point)
    const site = tree.is(node, 'ThisKeyword') ? variables.frameOf(node, frame).caller : undefined
    const receiver = site?.node.expression?.expression
    if (receiver) return [at(receiver, site!.frame)]
    const isCall = tree.is(node, 'CallExpression', 'NewExpression')
    const members = tree.is(node, 'ObjectLiteralExpression') ? tree.membersOf(node) : []
    const parts = [
      isCall ? node.expression!.expression : node.expression,
      node.left,
      node.right,
      node.whenTrue,
      node.whenFalse,
      ...(node.arguments ?? node.elements ?? []),
      ...[...(node.templateSpans ?? []), ...members]
        .filter((one) => !tree.isFunction(one))
        .map((one) => one.initializer ?? one.expression ?? one.name),
    ]
    return parts.flatMap((one) =>
      one && !tree.isFunction(one) && !isOfModule(one) ? { node: one, frame } : [],
    )
  }

  /** A table is named in its query, and holds every field. The query is where they are read. */
  const isOfModule = (node: Syntax): boolean => {
    const declared =
      tree.is(node, 'Identifier', 'PropertyAccessExpression') &&
      tree.declarationOf(node.name ?? node)
    return !!declared && tree.is(declared, 'VariableDeclaration') && !variables.scopeOf(declared)
  }

  const isQuery = ({ start }: Way): boolean => tree.is(start, 'CallExpression')

  /** The first way that starts at a call, and else the first of all. */
  const wayFrom = (point: Point): Way => {
    const runs = point.frame.calls.get(point.node) ?? []
    const returned = runs.flatMap((frame) =>
      functions.returnsOf(frame.node!).map((node) => ({ node, frame })),
    )
    let first: Way | undefined
    for (const next of [...returned, ...partsOf(point)]) {
      if (!isNext(next)) continue
      const way = wayFrom(next)
      if (returned.includes(next)) way.returns.push(next)
      if (isQuery(way)) return way
      first ??= way
    }
    // `repository.find()` is the query, though the repository's type has the field too.
    const here = { start: point.node, returns: [] }
    return first && (first.returns.length > 0 || !isQuery(here)) ? first : here
  }
  return wayFrom(end)
}
