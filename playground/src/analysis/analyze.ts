import { type Diagnostic, FieldtagsError } from '@fieldtags/core'
import { type Call, Resolvers } from '@fieldtags/core/expand/calls'
import { callsIn } from '@fieldtags/core/expand/survey'
import { createProject, FILE } from './project.ts'
import type { Build, Finding, Report } from './report.ts'
import { roleTableOf } from './role-table.ts'
import { scriptOf } from './script.ts'
import { sheetOf } from './sheets.ts'

/** Runs the real pass over a source. None of the user's code is run. */
export function analyze(source: string): Report {
  try {
    return { build: build(source) }
  } catch (error) {
    if (!(error instanceof FieldtagsError)) throw error
    return { findings: error.diagnostics.map((diagnostic) => findingOf(diagnostic, source)) }
  }
}

function build(source: string): Build {
  const project = createProject()
  const expanded = project.transformSync(source, FILE)?.code ?? source
  // The transform has reported every problem, so the second look at the calls meets none.
  const calls = project.inspect(
    FILE,
    (workspace) => callsIn(workspace, new Resolvers(workspace), []),
    source,
  )
  const titleOf = ({ macro, owner, type }: Call): string =>
    owner
      ? `${macro}() in class ${owner.name}`
      : `${macro}<${source.slice(type.start, type.end).replace(/\s+/g, ' ')}>()`
  const filters = calls.filter(({ macro }) => macro === 'permissions')
  return {
    expanded,
    firstCallLine: source.slice(0, calls[0]?.node.start ?? 0).split('\n').length,
    tables: filters.map((call) => roleTableOf(call, titleOf(call))),
    sheets: calls.flatMap((call) => sheetOf(call, titleOf(call)) ?? []),
    script: scriptOf(source, filters, project),
  }
}

function findingOf(diagnostic: Diagnostic, source: string): Finding {
  const { code, message, mend, line, column, length } = diagnostic
  const above = source.split('\n').slice(0, line - 1)
  const offset = above.reduce((sum, text) => sum + text.length + 1, column - 1)
  const [from, to] = [Math.min(offset, source.length), Math.min(offset + length, source.length)]
  return { code, message, mend, line, from, to }
}
