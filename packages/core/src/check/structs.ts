import { type Problem, problem } from '../diagnostics/problem.ts'
import { excerptAt, type Struct } from '../model/model.ts'
import type { Subject } from './permissions.ts'

/** The one object type that a macro was called with. Its fields' own types are not looked at. */
export function structOf(
  { type: ref, place }: Subject,
  problems: Problem[],
  allowGaps = false,
): Struct | undefined {
  const type = ref.get()
  const owner = `The type ${excerptAt(place)}`
  if (type.kind === 'invalid') problems.push(problem(type.code, type.place, owner, type.reason))
  else if (type.kind !== 'struct') problems.push(problem('not-an-object', place, excerptAt(place)))
  else {
    problems.push(...type.problems)
    if (!allowGaps)
      problems.push(...type.gaps.map((gap) => problem(gap.code, gap.place, owner, gap.reason)))
    return type
  }
  return undefined
}
