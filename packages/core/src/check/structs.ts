import { type Problem, problem } from '../diagnostics/problem.ts'
import { excerptAt, type Struct } from '../model/model.ts'
import { atOrigin, gapProblem, inUsersCode, originOfCall, problemOf, typeAt } from './origin.ts'
import type { Subject } from './permissions.ts'

/** The one object type that a macro was called with. Neither its fields' types nor its rules are checked. */
export function structOf(
  { type: ref, place }: Subject,
  problems: Problem[],
  allowGaps = false,
): Struct | undefined {
  const type = ref.get()
  const origin = originOfCall(place)
  if (type.kind === 'invalid') problems.push(atOrigin(problemOf(type, typeAt(origin)), origin))
  else if (type.kind !== 'struct') problems.push(problem('not-an-object', place, excerptAt(place)))
  else {
    for (const found of type.problems) if (!found.ofRule) problems.push(inUsersCode(found, origin))
    if (!allowGaps) problems.push(...type.gaps.map((gap) => gapProblem(gap, type, origin)))
    return type
  }
  return undefined
}
