import { Fatal, type Place, type Problem } from '../../diagnostics/problem.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { Inference } from '../inferred/inference.ts'
import { Analysis, type Outcome } from './analysis.ts'
import { callersIn } from './callers.ts'
import type { CodeIndex } from './code-index.ts'
import { isFilter, READ_FILTERS } from './filters.ts'
import type { Exit } from './frameworks/framework.ts'
import { Protection } from './protection.ts'
import { searchExit } from './reads.ts'
import { mayWrite, searchWrite } from './writes.ts'

export interface Searched {
  problems: Problem[]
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
  const fresh = (): Analysis => new Analysis(inference, index, protection, callersOf)
  const outcome: Outcome = { problems: [], places: new Map() }
  let analysis = fresh()

  for (const path of paths) {
    let tasks = tasksIn(path, analysis, outcome)
    for (let at = 0; at < tasks.length; at++) {
      try {
        tasks[at]!.run()
      } catch (error) {
        if (!(error instanceof Fatal)) throw error
        // Past a limit the analysis is incomplete, so the others go on in a new one.
        outcome.places.set(tasks[at]!.node, false)
        tasks = tasksIn(path, (analysis = fresh()), outcome)
      }
    }
  }
  return {
    problems: oneForEachPlace(outcome.problems),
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
    const { name, expression: filter } = call.expression!
    const [node] = call.arguments!
    const filtersIt =
      node &&
      READ_FILTERS.test(name?.text ?? '') &&
      filter!.text !== 'JSON' &&
      isFilter(flow.tree.symbolAt(name!), flow)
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
    ...calls
      .filter((call) => mayWrite(index.nameOf(call), flow))
      .map((node) => ({ node, run: () => searchWrite(node, analysis, outcome) })),
  ]
}

/** A handler that assigns a body and then saves the row makes one mistake, and not two. */
function oneForEachPlace(problems: Problem[]): Problem[] {
  const seen = new Set<string>()
  return problems.filter(({ code, place, message, steps }) => {
    const received = code === 'unfiltered-write' && steps![0]!.place
    const keys = [
      `${code} ${place.file.path} ${place.start}`,
      received && `${message} ${received.file.path} ${received.start}`,
    ].filter((key) => key !== false)
    const isNew = !keys.some((key) => seen.has(key))
    for (const key of keys) seen.add(key)
    return isNew
  })
}
