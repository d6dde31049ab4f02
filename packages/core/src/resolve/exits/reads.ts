import { bare, FromCaller } from '../flow/by-value/marks.ts'
import type { Cell } from '../flow/cell.ts'
import type { Frame } from '../flow/frame.ts'
import { Closure } from '../flow/functions.ts'
import type { Analysis, Outcome, Verdict } from './analysis.ts'
import type { Link } from './callers.ts'
import { droppedAt } from './dropped.ts'
import { isAskedFor, subjectOf } from './filters.ts'
import type { Exit } from './frameworks/framework.ts'
import { readFinding } from './read-finding.ts'
import type { Point } from './ways.ts'

/** Finds the protected fields that leave by one exit. */
export function searchExit(exit: Exit, analysis: Analysis, outcome: Outcome): void {
  const { flow } = analysis
  const isComplete = analysis.forEachCaller(exit.node, (frame, chain, reported) => {
    const given = flow.tree.isFunction(exit.node)
      ? flow.functions.closure(exit.node, frame).alone
      : flow.expressions.of(exit.node, frame)
    if (exit.sends === 'value')
      return judge(exit, { node: exit.node, frame }, given, chain, reported, analysis, outcome)
    const functions = flow.solved(exit.sends === 'results' ? flow.readAny(given) : given).map(bare)
    const handlers = functions.filter(
      (one): one is Closure => one instanceof Closure && !!one.node.body,
    )
    const passed = functions.filter((one) => one instanceof FromCaller)
    if (handlers.length + passed.length === 0)
      outcome.places.set(chain[0]?.site ?? exit.node, false)
    const verdicts = handlers.flatMap((handler) =>
      // What a wrapper's call has made is the same function for every route.
      resultsOf(handler, analysis).map(({ point, value }) =>
        judge(exit, point, value, madeBy(handler.frame), reported, analysis, outcome),
      ),
    )
    return {
      parameters: [...passed, ...verdicts.flatMap((one) => [...one.parameters])],
      reported: verdicts.flatMap((one) => one.reported),
    }
  })
  if (!isComplete) outcome.places.set(exit.node, false)
}

/** Each `return` of a handler, or each `yield`, is an exit of its own. */
function resultsOf(handler: Closure, { flow }: Analysis): { point: Point; value: Cell }[] {
  const frame = handler.anyRun()
  const { type, asteriskToken } = handler.node
  return flow.functions.returnsOf(handler.node, asteriskToken && 'YieldExpression').map((node) => {
    const value = flow.expressions.of(node, frame)
    return {
      point: { node, frame },
      value:
        type && !asteriskToken ? flow.byValue!.types.throughWritten(value, type, frame) : value,
    }
  })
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
): Verdict {
  const { flow, protection } = analysis
  const { fields, parameters, isFollowed } = analysis.contentsOf(
    exit.serialize?.(value, point.node) ?? value,
    point.node,
  )
  const top = chain[0]?.site ?? point.node
  // An exit with a finding needs no second warning.
  if (!isFollowed || parameters.size === 0)
    outcome.places.set(top, (isFollowed || fields.length > 0) && outcome.places.get(top) !== false)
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
    outcome.problems.push(readFinding(exit, point, leaks, chain, analysis))
  return { parameters, reported: leaks.map(({ source }) => source.field) }
}
