import { NOTICE } from '@fieldtags/core/declare/notice'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
import { type Command, Option } from 'commander'
import { type OutputFlags, outputPath, produce, settle, withOutputFlags } from '../output.ts'
import { asJson, auditAsMarkdown, auditAsTable } from '../reports/audit-text.ts'
import { auditOf, type AuditTable, withoutTraces } from '../reports/audit.ts'
import { paint } from '../terminal.ts'
import { PATH, withExamples } from './flags.ts'

export function addAudit(program: Command): void {
  const command = withExamples(
    program.command('audit'),
    'audit',
    'audit --output PERMISSIONS.md',
    'audit --output PERMISSIONS.md --check',
  )
    .description('show who may do what with each field')
    .argument(...PATH)
    .addOption(
      new Option(
        '--format <format>',
        'the layout (default: by the name of the output, else table)',
      ).choices(['table', 'markdown', 'json']),
    )
  withOutputFlags(command, 'standard output').action(
    (paths: string[], flags: OutputFlags & { format?: string }) =>
      produce(paths, flags, (scan) => {
        const problems: Problem[] = []
        const { tables, plain } = auditOf(scan, problems)
        settle(problems)
        const path = outputPath(flags)
        const format =
          flags.format ??
          (path?.endsWith('.md') ? 'markdown' : path?.endsWith('.json') ? 'json' : 'table')
        const textOf = (types: AuditTable[]): string => {
          if (format === 'json') return asJson({ types })
          if (format === 'markdown') return auditAsMarkdown(types)
          return path
            ? `# ${NOTICE}\n\n${auditAsTable(types)}`
            : auditAsTable(types, (text) => paint('yellow', text, process.stdout))
        }
        return [{ path, text: textOf(tables), earlier: [plain, withoutTraces(tables)].map(textOf) }]
      }),
  )
}
