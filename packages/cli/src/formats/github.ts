import type { Diagnostic } from '@fieldtags/core'
import { detailsOf } from '@fieldtags/core/diagnostics/diagnostic'
import { regionOf } from './regions.ts'

/** Workflow commands of GitHub Actions, one to a line: an annotation for each diagnostic, and a notice. */
export function asWorkflowCommands(
  diagnostics: readonly Diagnostic[],
  summary: readonly string[],
): string {
  const notice = command('notice', { title: 'fieldtags' }, summary.join('\n'))
  return [...diagnostics.map(annotationOf), notice].join('')
}

function annotationOf(diagnostic: Diagnostic): string {
  const { path, startLine, startColumn, endLine, endColumn } = regionOf(diagnostic)
  const properties = {
    file: path,
    line: startLine,
    endLine,
    // GitHub takes columns only for an annotation within one line.
    ...(startLine === endLine && { col: startColumn, endColumn }),
    title: `fieldtags ${diagnostic.code}`,
  }
  const lines = [diagnostic.message, ...detailsOf(diagnostic, process.cwd())]
  return command(diagnostic.severity, properties, lines.join('\n'))
}

function command(name: string, properties: Record<string, string | number>, text: string): string {
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  )
  return `::${name} ${list.join(',')}::${text.replace(/[%\r\n]/g, encodeURIComponent)}\n`
}
