import type { Project } from '@fieldtags/core'
import type { Call } from '@fieldtags/core/expand/calls'
import { transform } from 'sucrase'
import { CAPTURE } from '../sandbox/protocol.ts'
import { FILE } from './project.ts'
import type { Build } from './report.ts'

/** The expanded module as CommonJS, which hands the sandbox the result of each of these calls. */
export function scriptOf(source: string, calls: Call[], project: Project): Build['script'] {
  const captured = withCaptures(source, calls)
  try {
    const expanded = project.transformSync(captured, FILE)?.code ?? captured
    const { code } = transform(expanded, {
      transforms: ['typescript', 'imports'],
      disableESTransforms: true,
    })
    return { text: code }
  } catch (error) {
    return { failure: `The playground can't run this code: ${(error as Error).message}` }
  }
}

/** Wrapping a call also makes the pass emit all its methods, and not just those that the file uses. */
function withCaptures(source: string, calls: Call[]): string {
  return calls
    .flatMap(({ node, owner }, index) =>
      owner
        ? []
        : [
            { at: node.start, text: `${CAPTURE}(${index}, ` },
            { at: node.end, text: ')' },
          ],
    )
    .sort((a, b) => b.at - a.at)
    .reduce((code, { at, text }) => code.slice(0, at) + text + code.slice(at), source)
}
