import { problem, type Problem } from '../../diagnostics/problem.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { PackageCall, Write } from '../flow/adapter.ts'
import { assignedInTurn } from '../flow/by-value/changed.ts'
import { bare, FromCaller, RequestData } from '../flow/by-value/marks.ts'
import { OfType } from '../flow/by-value/of-type.ts'
import { callAt } from '../flow/calls.ts'
import type { Cell } from '../flow/cell.ts'
import { Narrowed } from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import type { Frame } from '../flow/frame.ts'
import { isSource, type Source } from '../flow/sources.ts'
import { textOf, type Value } from '../flow/value.ts'
import type { Analysis, Outcome } from './analysis.ts'
import { argumentsOf, type Link } from './callers.ts'
import { isAskedFor } from './filters.ts'
import { rowTypeOf } from './mends.ts'

/** A protected field, and the request data that a write puts into it. */
interface Hit {
  write: Write
  source: Source
  data: RequestData
}

/** Whether a call has the name of one that writes rows. */
export function mayWrite(name: string, flow: Flow): boolean {
  return name === 'assign' || flow.adapters.some(({ writers }) => writers?.test(name))
}

/** Finds the request data that one call stores in protected fields. */
export function searchWrite(node: Syntax, analysis: Analysis, outcome: Outcome): void {
  const { flow, protection } = analysis
  const isComplete = analysis.forEachCaller(node, (frame, chain, reported) => {
    const hits: Hit[] = []
    const isNew = ({ field }: Source, data: RequestData): boolean =>
      !reported.includes(field) &&
      ![chain[0]?.site ?? node, data.node].some((one) => isAskedFor(field.name, one, flow))
    const parameters = new Set<FromCaller>()
    for (const write of writesAt(node, frame, analysis)) {
      const fields = protectedFieldsOf(write, analysis)
      const rows = flow.join(write.data, flow.items(write.data))
      const note = (values: Value[], source?: Source): void => {
        for (const value of values.map(bare)) {
          if (value instanceof FromCaller) parameters.add(value)
          if (value instanceof RequestData && source && isNew(source, value))
            hits.push({ write, source, data: value })
        }
      }
      // A helper that is given its table, or a generic base class, can't be judged without its callers.
      const models = flow.solved(write.model)
      note(models.length > 0 ? models : [...analysis.contentsOf(rows, node).parameters])
      if (fields.length > 0 && flow.solved(write.data).length > 0) outcome.places.set(node, true)
      for (const source of fields) {
        const value = flow.find(rows, source.field.name)
        // `{ role: { set: body.role } }`
        const inner = flow.find(
          flow.filter(value, (one) => flow.packages.isOwnLiteral(one)),
          'set',
        )
        note(flow.solved(flow.join(value, inner)), source)
      }
    }
    const rank = ({ source, write }: Hit): number => protection.rankOf(source, write.action)
    if (hits.length > 0)
      outcome.problems.push(
        finding(
          node,
          hits.toSorted((one, other) => rank(one) - rank(other)),
          chain,
          analysis,
        ),
      )
    return { parameters, reported: hits.map(({ source }) => source.field) }
  })
  if (!isComplete) outcome.places.set(node, false)
}

function writesAt(node: Syntax, frame: Frame, { flow, index }: Analysis): Write[] {
  const target = flow.tree.unwrapped(node.expression!)
  const { name, path, owner } = index.useOf(node)
  const call: PackageCall = {
    ...callAt(node, target, frame, flow),
    name: name || index.nameOf(node),
    path,
    owner,
    callee: flow.expressions.of(target, frame),
  }
  const writes =
    name === 'assign' && owner === 'ObjectConstructor'
      ? assigning(call, flow)
      : flow.adapters.flatMap(
          (adapter) => (adapter.writers?.test(call.name) && adapter.writes!(call)) || [],
        )
  return writes.map((write) =>
    write.target ? { ...write, data: withoutOverwritten(write, node, flow) } : write,
  )
}

/** `Object.assign(user, body)` */
function assigning(call: PackageCall, flow: Flow): Write[] {
  const { tree } = flow
  const byValue = flow.byValue!
  const [target] = call.node.arguments!
  const [first, ...others] = assignedInTurn(call, flow)
  if (!target || !first || tree.is(target, 'ObjectLiteralExpression')) return []
  const { properties, isOpen } = byValue.shapes.of(tree.compiler.typeAt(target))
  if (properties.size === 0 && !isOpen) return []
  const isRow = (value: Value): boolean =>
    value.isStructure && !(bare(value) instanceof RequestData) && !flow.packages.isOwnLiteral(value)
  const model = flow.join(flow.filter(call.arguments[0]!, isRow), byValue.types.ofNode(target))
  return [{ model, data: flow.join(...others), action: 'update', target }]
}

/** A write's data without the fields that the statements after it set again: `user.role = 'member'`. */
function withoutOverwritten({ data, target }: Write, { parent }: Syntax, flow: Flow): Cell {
  const { tree, files } = flow
  const statement = tree.is(parent, 'AwaitExpression') ? parent.parent : parent
  const later = [...(statement.parent.statements ?? [])].filter((one) => one.end > statement.end)
  const overwritten = later.flatMap(({ expression }) => {
    const owner = tree.is(expression?.operatorToken, 'EqualsToken') && expression!.left!.expression
    return (
      (owner &&
        files.sourceOf(owner) === files.sourceOf(target!) &&
        tree.accessedBy(expression!.left!)) ||
      []
    )
  })
  return Narrowed.all(flow, data, (name) => !overwritten.includes(name))
}

function protectedFieldsOf({ model, action }: Write, { flow, protection }: Analysis): Source[] {
  const { shapes } = flow.byValue!
  const sources = flow.solved(model).flatMap((row) => {
    // A column that queries leave out can be written like any other.
    const names =
      row instanceof OfType
        ? shapes.dataNames(row.shape)
        : flow.solved(row.keys()).flatMap((key) => textOf(key) ?? [])
    return names.flatMap((name) =>
      flow
        .solved(row.read(flow.named(name)))
        .filter(isSource)
        .filter((one) => one.field.name === name),
    )
  })
  return [...new Set(sources)].filter((source) => protection.guards(source, action))
}

function finding(node: Syntax, hits: Hit[], chain: Link[], analysis: Analysis): Problem {
  const { flow, protection } = analysis
  const { tree, files, expressions, variables } = flow
  const [{ write, source, data }] = hits as [Hit]
  const { field, struct } = protection.matchOf(source)!
  const site = chain[0]?.site ?? node
  const holds = (cell: Cell): boolean => analysis.contentsOf(cell, node).received.has(data)
  const given = argumentsOf(site, tree).findLast((one) =>
    holds(expressions.of(one, variables.frameOf(one))),
  )
  const others = [...new Set(hits.map((hit) => hit.source.field.name))].slice(1)
  const type = write.typeText?.(struct.name) ?? rowTypeOf(source, analysis)
  return {
    ...problem('unfiltered-write', files.placeOf(given ?? site), field.name, struct.name, others),
    // Only under `strict` does the result have the fields that a create requires.
    mend: `Write permissions<${type}>({ strict: true }).accept(body, who, '${write.action}') in the place of the request's data.`,
    steps: [
      { label: 'received', place: files.placeOf(data.node) },
      ...analysis.stepsDown(chain),
      { label: 'written', place: files.placeOf(node.expression!.name ?? node) },
    ],
  }
}
