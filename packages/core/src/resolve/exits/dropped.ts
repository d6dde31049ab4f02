import { problem, type Problem } from '../../diagnostics/problem.ts'
import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import { isSource, type Source } from '../flow/sources.ts'
import { ITEM } from '../flow/value.ts'
import type { Analysis, Step } from './analysis.ts'
import type { Leak } from './contents.ts'
import { type Point, wayTo } from './ways.ts'

/** How many types below a call's own are searched for a field such as `salary: User['salary']`. */
const MOST_TYPES = 200

/** The fields of a filtered type that have no rule, and get a protected value. `rules` is the call's `permissions<T>()`. */
export function droppedAt(
  subject: CompilerType,
  rules: Syntax,
  point: Point,
  leaks: Leak[],
  analysis: Analysis,
): Problem[] {
  const { flow } = analysis
  const filtered: Step = { label: 'filtered', place: flow.files.placeOf(rules) }
  return leaks.flatMap(({ source, path }) => {
    const member = openMemberAt(subject, path, analysis)
    if (!member) return []
    const holds = analysis.holding(source, point.node)
    // `{ code: user.pin }` drops the rule there, and a whole row drops it at the filter.
    const place = source.isRead && source.via ? source.via : point.node
    const declared: Step = { label: 'declared', place: flow.files.placeOf(member.name!) }
    return finding(
      place,
      member,
      source,
      [...analysis.stepsOf(wayTo(point, holds, flow), 'read'), declared, filtered],
      analysis,
    )
  })
}

/** The fields of a filtered type that are written as `salary: User['salary']`, which takes the type and leaves the rule. */
export function droppedByType(subject: CompilerType, rules: Syntax, analysis: Analysis): Problem[] {
  const { flow } = analysis
  const filtered: Step = { label: 'filtered', place: flow.files.placeOf(rules) }
  return writtenMembersOf(subject, analysis).flatMap((member) => {
    const named = flow.tree
      .within(member.type ?? member.name!)
      .filter((one) => flow.tree.is(one, 'IndexedAccessType'))
    const sources = named
      .flatMap((one) => flow.solved(flow.types.indexed(one, flow.variables.frameOf(one))))
      .filter(isSource)
    const source = sources.find((one) => analysis.protection.guards(one, 'read'))
    return source && analysis.protection.isOpen(member)
      ? finding(member.name!, member, source, [filtered], analysis)
      : []
  })
}

function isWritten(member: Syntax, { flow: { tree, files } }: Analysis): boolean {
  return (
    files.kindAt(member) === 'own' &&
    tree.is(member, 'PropertySignature', 'PropertyDeclaration', 'Parameter')
  )
}

/** The written member under which a filter lets the value at a path through. */
function openMemberAt(
  subject: CompilerType,
  path: string[],
  analysis: Analysis,
): Syntax | undefined {
  const { shapes } = analysis.flow.byValue!
  let types = [subject]
  let last: Syntax | undefined
  for (const name of path.filter((one) => one !== ITEM)) {
    const all = types.map(shapes.of)
    // Free-form data passes whole.
    if (all.some((shape) => shape.isOpen || shape.rest)) break
    const [member] = all.flatMap((shape) => shapes.membersAt(shape, name))
    if (!member || (isWritten(member, analysis) && !analysis.protection.isOpen(member)))
      return undefined
    last = member
    types = all.flatMap((shape) => shapes.typesAt(shape, name))
  }
  return last && isWritten(last, analysis) ? last : undefined
}

function writtenMembersOf(subject: CompilerType, analysis: Analysis): Syntax[] {
  const { shapes } = analysis.flow.byValue!
  const types = new Set([subject])
  const members: Syntax[] = []
  for (const type of types) {
    const shape = shapes.of(type)
    for (const name of shapes.dataNames(shape)) {
      const written = shapes.membersAt(shape, name).filter((one) => isWritten(one, analysis))
      members.push(...written)
      if (written.length > 0 && types.size < MOST_TYPES)
        for (const inner of shapes.typesAt(shape, name)) types.add(inner)
    }
  }
  return members
}

function finding(
  node: Syntax,
  member: Syntax,
  source: Source,
  steps: Step[],
  { flow, protection }: Analysis,
): Problem {
  const { tree, files } = flow
  const { field, struct } = protection.matchOf(source)!
  const owner = [...tree.above(member)].find(
    (one) => tree.isDeclaration(one) || tree.is(one, 'TypeAliasDeclaration'),
  )
  const name = tree.nameOf(member)!
  return {
    ...problem(
      'dropped-rule',
      files.placeOf(node),
      field.name,
      struct.name,
      name,
      owner?.name?.text,
    ),
    mend: `Put /** ${protection.tagOf(source)} */ before ${JSON.stringify(name)}${owner ? ` in ${owner.name?.text}` : ''}.`,
    steps,
  }
}
