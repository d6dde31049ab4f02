import { FieldtagsError, mayUseMacros, type Project } from '@fieldtags/core'
import { positionOf } from '@fieldtags/core/diagnostics/frame'
import { isError, type Place, type Problem } from '@fieldtags/core/diagnostics/problem'
import { MACRO_MODULE } from '@fieldtags/core/read/script'
import { mayHaveRules } from '@fieldtags/core/resolve/tags/hints'
import { relative } from 'pathe'
import { problemsOf, type Roles } from '../reports/findings.ts'
import { Scan } from '../scan.ts'

/** What is wrong with one file's tags and calls. Each problem has its place in that file. */
export function tagProblems(
  project: Project,
  file: Place['file'],
  elsewhere: () => Roles[],
): Problem[] {
  let problems: readonly Problem[]
  try {
    problems = problemsOf(new Scan(file.path, undefined, { project, file }), elsewhere)
  } catch (error) {
    if (!(error instanceof FieldtagsError)) throw error
    // Wrong settings come up in every file, and matter only in one that is ours.
    problems = mayUseMacros(file.text) || mayHaveRules(file.text) ? error.problems : []
  }
  return problems.flatMap((found) => {
    if (found.place.file.path === file.path) return found
    const place = found.reachedFrom?.place ?? placeForWholeFile(found, file)
    if (place?.file.path !== file.path) return []
    const { line, column } = positionOf(found.place)
    const where = `${relative(project.host.root, found.place.file.path)}:${line}:${column}`
    return {
      ...found,
      message: `${found.message} That is at ${where}.`,
      place,
      reachedFrom: undefined,
    }
  })
}

/** An error in another file that fails this one's build stands at its import of the macros. */
function placeForWholeFile(found: Problem, file: Place['file']): Place | undefined {
  const start = file.text.indexOf(MACRO_MODULE)
  if (start >= 0 && isError(found)) return { file, start, end: start + MACRO_MODULE.length }
  return found.code === 'invalid-setting' ? { file, start: 0, end: 0 } : undefined
}
