import { problem, type Problem } from '../../diagnostics/problem.ts'
import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import { bare } from '../flow/by-value/marks.ts'
import type { Cell } from '../flow/cell.ts'
import type { Frame } from '../flow/frame.ts'
import { Closure } from '../flow/functions.ts'
import { ITEM, REST } from '../flow/value.ts'
import type { Analysis, Outcome } from './analysis.ts'
import { argumentsOf, type Link } from './callers.ts'
import type { Contents } from './contents.ts'
import { droppedAt } from './dropped.ts'
import { isAskedFor, subjectOf } from './filters.ts'
import type { Exit } from './frameworks/framework.ts'
import { readMend } from './mends.ts'
import { type Point, wayTo } from './ways.ts'

type Leak = Contents['fields'][number]

/** Finds the protected fields that leave by one exit. */
export function searchExit(exit: Exit, analysis: Analysis, outcome: Outcome): void {
  const { flow } = analysis
  if (exit.sends === 'value') {
    const isComplete = analysis.forEachCaller(exit.node, (frame, chain, reported) => {
      const point = { node: exit.node, frame }
      return judge(
        exit,
        point,
        flow.expressions.of(exit.node, frame),
        chain,
        reported,
        analysis,
        outcome,
      )
    })
    if (!isComplete) outcome.places.set(exit.node, false)
    return
  }
  const handlers = handlersOf(exit, analysis)
  if (handlers.length === 0) outcome.places.set(exit.node, false)
  for (const handler of handlers) {
    const frame = handler.anyRun()
    const { type } = handler.node
    // What a wrapper's call has made is the same function for every route.
    const chain = madeBy(handler.frame)
    for (const node of flow.functions.returnsOf(
      handler.node,
      handler.node.asteriskToken ? 'YieldExpression' : undefined,
    )) {
      const value = flow.expressions.of(node, frame)
      const typed =
        type && !handler.node.asteriskToken
          ? flow.byValue!.throughWritten(value, type, frame)
          : value
      judge(exit, { node, frame }, typed, chain, [], analysis, outcome)
    }
  }
}

function handlersOf({ node, sends }: Exit, { flow }: Analysis): Closure[] {
  const frame = flow.variables.frameOf(node)
  const value = flow.tree.isFunction(node)
    ? flow.functions.closure(node, frame).alone
    : flow.expressions.of(node, frame)
  const all = flow.solved(sends === 'results' ? flow.readAny(value) : value).map(bare)
  return all.filter((one): one is Closure => one instanceof Closure && !!one.node.body)
}

function madeBy({ caller, node, parent }: Frame): Link[] {
  if (caller) return [...madeBy(caller.frame), { site: caller.node, callee: node! }]
  return parent ? madeBy(parent) : []
}

function judge(
  exit: Exit,
  point: Point,
  value: Cell,
  chain: Link[],
  reported: unknown[],
  analysis: Analysis,
  outcome: Outcome,
): { parameters: Contents['parameters']; reported: unknown[] } {
  const { flow, protection } = analysis
  const { fields, parameters, isFollowed } = analysis.contentsOf(
    exit.serialize?.(value) ?? value,
    point.node,
  )
  const top = chain[0]?.site ?? point.node
  if (!isFollowed || parameters.size === 0)
    outcome.places.set(top, isFollowed && outcome.places.get(top) !== false)
  const leaks = fields
    .filter(({ source }) => !reported.includes(source.field))
    .filter(
      ({ source }) =>
        ![top, source.via].some((one) => one && isAskedFor(source.field.name, one, flow)),
    )
    .toSorted(
      (one, other) =>
        protection.rankOf(one.source, 'read') - protection.rankOf(other.source, 'read'),
    )
  const subject = exit.filter && subjectOf(exit.filter, flow)
  if (subject) outcome.problems.push(...droppedAt(subject, exit.filter!, point, leaks, analysis))
  else if (leaks[0] && !exit.filter)
    outcome.problems.push(finding(exit, point, leaks, chain, analysis))
  return { parameters, reported: leaks.map(({ source }) => source.field) }
}

function finding(
  exit: Exit,
  point: Point,
  leaks: Leak[],
  chain: Link[],
  analysis: Analysis,
): Problem {
  const { flow, protection } = analysis
  const { tree, files } = flow
  const [{ source, path }] = leaks as [Leak]
  const holds = (cell: Cell): boolean =>
    analysis.contentsOf(cell, point.node).fields.some((one) => one.source.field === source.field)
  const way = wayTo(point, holds, flow)
  const place = chain[0] ? inHandler(chain[0].site, way.returns, holds, analysis) : point
  const { field, struct } = protection.matchOf(source)!
  const names = [...new Set(leaks.map((one) => one.source.field.name))].slice(1)
  const shown = pathText(path, tree.compiler.typeAt(point.node), exit.key ?? '', analysis)
  const before = way.returns.filter((_, at) => !way.returns.slice(0, at + 1).includes(place))
  return {
    ...problem('unfiltered-read', files.placeOf(place.node), field.name, struct.name, shown, names),
    mend: readMend(exit, place, source, analysis),
    steps: [
      ...analysis.stepsOf({ ...way, returns: before }, 'read'),
      ...analysis.stepsDown(way.returns.includes(place) ? [] : chain),
      { label: 'sent', place: files.placeOf(point.node) },
    ],
  }
}

/** Where a handler gives the value to a helper, or returns it to the wrapper that it was passed to. */
function inHandler(
  site: Syntax,
  returns: Point[],
  holds: (cell: Cell) => boolean,
  { flow }: Analysis,
): Point {
  const { tree, expressions, variables } = flow
  const frame = variables.frameOf(site)
  const given = argumentsOf(site, tree).map((node) => ({
    node,
    frame,
    cell: expressions.of(node, frame),
  }))
  const options = given
    .filter(({ node }) => tree.is(node, 'ObjectLiteralExpression'))
    .map(({ cell }) => flow.readAny(cell))
  const handlers = flow
    .solved(flow.join(...given.map(({ cell }) => cell), ...options))
    .map(bare)
    .filter((one) => one instanceof Closure)
  return (
    returns.findLast((one) => handlers.some(({ node }) => node === one.frame.node)) ??
    given.find(({ cell }) => holds(cell)) ?? { node: site, frame }
  )
}

/** `items[].author.pin`. A query's result stands for its rows too, so the compiler's type says where there are lists. */
function pathText(path: string[], type: CompilerType, start: string, { flow }: Analysis): string {
  const { shapes } = flow.byValue!
  let text = start
  let types = [type]
  for (const name of path) {
    const isList = name === ITEM || types.some((one) => flow.tree.isListOnceAwaited(one))
    if (isList && !text.endsWith('[]')) text += '[]'
    if (name === ITEM) continue
    text += `${text ? '.' : ''}${name === REST ? '*' : name}`
    types = types.flatMap((one) => shapes.typesAt(shapes.of(one), name))
  }
  return text
}
