import { problem, type Problem } from '../../diagnostics/problem.ts'
import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import { bare } from '../flow/by-value/marks.ts'
import type { Cell } from '../flow/cell.ts'
import { Closure } from '../flow/functions.ts'
import { ITEM, REST } from '../flow/value.ts'
import type { Analysis } from './analysis.ts'
import { argumentsOf, type Link } from './callers.ts'
import type { Leak } from './contents.ts'
import type { Exit } from './frameworks/framework.ts'
import { readMend } from './mends.ts'
import { type Point, wayTo } from './ways.ts'

/** The `unfiltered-read` for the fields that leave at a point, the worst of which comes first. */
export function readFinding(
  exit: Exit,
  point: Point,
  leaks: Leak[],
  chain: Link[],
  analysis: Analysis,
): Problem {
  const { flow, protection } = analysis
  const { tree, files } = flow
  const [{ source, path }] = leaks as [Leak]
  const holds = analysis.holding(source, point.node)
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
  // In `new Reply(user).send(res)`, the value went into the receiver.
  const receiver = site.expression?.expression
  const given = [
    ...argumentsOf(site, tree),
    ...(receiver?.arguments ?? [receiver ?? []].flat()),
  ].map((node) => ({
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
