import { positionOf } from '@fieldtags/core/diagnostics/frame'
import { type Place, type Problem, problem } from '@fieldtags/core/diagnostics/problem'
import { readAllowances } from './allow-comments.ts'

/**
 * The findings that no `fieldtags-allow` comment silences, and the faults of those comments. Only in
 * the `searched` files is it known that a comment silences nothing.
 */
export function applyAllowances(
  findings: readonly Problem[],
  searched: readonly Place['file'][],
): Problem[] {
  const left = new Set(findings)
  const faults: Problem[] = []
  const files = new Map(searched.map((file) => [file.path, { file, own: [] as Problem[] }]))
  const isSearched = new Set(files.keys())
  for (const finding of findings.toSorted((a, b) => a.place.start - b.place.start)) {
    const { file } = finding.place
    // Its offsets are counted in its own copy of the text.
    const own = files.get(file.path)?.own ?? []
    own.push(finding)
    files.set(file.path, { file, own })
  }
  for (const { file, own } of files.values()) {
    const { allowances, problems } = readAllowances(file)
    // Where two comments reach a finding, the nearer one takes it.
    for (const { code, place, reach } of allowances.toReversed()) {
      const reached = own.filter(
        (one) => left.has(one) && one.code === code && reach(one.place.start),
      )
      if (reached.length === 0) problems.push(problem('unused-allow', place, code))
      // A reason is given for one line. A second leak further down needs its own.
      for (const one of reached) if (lineOf(one) === lineOf(reached[0]!)) left.delete(one)
    }
    if (isSearched.has(file.path))
      faults.push(...problems.toSorted((a, b) => a.place.start - b.place.start))
  }
  return [...left, ...faults]
}

function lineOf({ place }: Problem): number {
  return positionOf(place).line
}
