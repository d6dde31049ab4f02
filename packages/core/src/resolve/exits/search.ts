import { textAt } from '../../diagnostics/frame.ts'
import { Fatal, type Place, type Problem } from '../../diagnostics/problem.ts'
import type { Syntax } from '../compiler/compiler.ts'
import { permissionsMethodOf } from '../flow/own-filters.ts'
import type { Inference } from '../inferred/inference.ts'
import { Analysis, type Outcome } from './analysis.ts'
import { callersIn } from './callers.ts'
import type { CodeIndex } from './code-index.ts'
import { droppedByType } from './dropped.ts'
import { READ_FILTERS, subjectOf } from './filters.ts'
import type { Exit } from './frameworks/framework.ts'
import { Protection } from './protection.ts'
import { searchExit } from './reads.ts'
import { mayWrite, searchWrite } from './writes.ts'

/** Cells and values that are kept for later exits. Each takes about a kilobyte. */
const MOST_KEPT = 150_000

export interface Searched {
  problems: Problem[]
  /** What went wrong inside the search, by file. */
  failures: Map<string, string>
  /** Each exit, and each write to a type with rules. */
  seen: { place: Place; isFollowed: boolean }[]
}

/** Searches the exits, the writes and the filters that stand in these files of one program. */
export function searchFiles(
  paths: readonly string[],
  inference: Inference,
  index: CodeIndex,
): Searched {
  const { tree, files } = inference
  const protection = new Protection(inference)
  const callersOf = callersIn(index, tree)
  const searched = new Set(paths)
  const fresh = (): Analysis => new Analysis(inference, index, protection, callersOf, searched)
  const outcome: Outcome = { problems: [], places: new Map() }
  const failures = new Map<string, string>()
  let analysis = fresh()

  for (const path of paths) {
    let tasks = tasksIn(path, analysis, outcome)
    for (let at = 0; at < tasks.length; at++) {
      try {
        tasks[at]!.run()
        if (analysis.flow.solver.size < MOST_KEPT) continue
      } catch (error) {
        // A fault of ours at one exit must not fail the check of a whole project. It is named with its file.
        if (!(error instanceof Fatal)) failures.set(path, (error as Error).message)
        outcome.places.set(tasks[at]!.node, false)
      }
      // Past a limit the analysis is incomplete or large, so the others go on in a new one.
      tasks = tasksIn(path, (analysis = fresh()), outcome)
    }
  }
  return {
    failures,
    problems: withoutRepeats(outcome.problems),
    seen: [...outcome.places].map(([node, isFollowed]) => ({
      place: files.placeOf(node),
      isFollowed,
    })),
  }
}

function tasksIn(
  path: string,
  analysis: Analysis,
  outcome: Outcome,
): { node: Syntax; run(): void }[] {
  const { flow, index, app } = analysis
  const calls = index.callsIn(flow.tree.compiler.file(path)!).filter((one) => one.arguments)
  const filters = calls.flatMap((call): Exit | [] => {
    const filter = call.expression!.expression
    const [node] = call.arguments!
    const filtersIt =
      node && filter && READ_FILTERS.test(permissionsMethodOf(call, flow.tree) ?? '')
    return filtersIt ? { sends: 'value', node, filter } : []
  })
  // A filter is no exit, so it is not counted as one.
  const uncounted = { problems: outcome.problems, places: new Map() }
  return [
    ...app
      .exitsIn(path)
      .map((exit) => ({ node: exit.node, run: () => searchExit(exit, analysis, outcome) })),
    ...filters.map((exit) => ({
      node: exit.node,
      run: () => searchExit(exit, analysis, uncounted),
    })),
    ...calls.flatMap((node) => {
      const subject = index.nameOf(node) === 'permissions' && subjectOf(node, flow)
      return subject
        ? { node, run: () => void outcome.problems.push(...droppedByType(subject, node, analysis)) }
        : []
    }),
    ...calls
      .filter((call) => mayWrite(index.nameOf(call), flow))
      .map((node) => ({ node, run: () => searchWrite(node, analysis, outcome) })),
  ]
}

/** A handler that assigns a body to a row and then saves that row makes one mistake, and not two. */
function withoutRepeats(problems: Problem[]): Problem[] {
  const keyOf = ({ message, steps }: Problem): string =>
    `${message} ${steps!.length} ${steps![0]!.place.file.path} ${steps![0]!.place.start}`
  const writer = ({ code, steps }: Problem): string =>
    code === 'unfiltered-write' ? textAt(steps!.at(-1)!.place) : ''
  const assigned = new Set(
    problems.filter((one) => /^(?:assign|extend|merge|set)$/.test(writer(one))).map(keyOf),
  )
  return problems.filter((one) => writer(one) !== 'save' || !assigned.has(keyOf(one)))
}
