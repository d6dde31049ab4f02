import { type Command, Option } from 'commander'
import { relative } from 'pathe'
import { findingsOf } from '../reports/findings.ts'
import { outdatedNestFiles } from '../reports/nest-files.ts'
import { Scan } from '../scan.ts'
import { count, report, say, withProgress } from '../terminal.ts'
import { PATH, withExamples } from './flags.ts'

export function addCheck(program: Command): void {
  withExamples(program.command('check'), 'check', 'check src test --format json')
    .description('report every diagnostic')
    .argument(...PATH)
    .addOption(
      new Option('--format <format>', 'how to print them')
        .choices(['text', 'json'])
        .default('text'),
    )
    .action((paths: string[], { format }: { format: string }) => {
      const scan = new Scan(paths, withProgress)
      const diagnostics = [...findingsOf(scan), ...outdatedNestFiles(scan)]
      const errors = diagnostics.filter(({ severity }) => severity === 'error').length
      const warnings = diagnostics.length - errors
      if (format === 'json') {
        const portable = diagnostics.map((one) => ({
          ...one,
          file: relative(process.cwd(), one.file),
        }))
        process.stdout.write(`${JSON.stringify(portable, null, 2)}\n`)
      } else {
        report(diagnostics)
        const also = warnings > 0 ? ` and ${count(warnings, 'warning')}` : ''
        say(`${count(errors, 'error')}${also} in ${count(scan.files.length, 'file')}`)
      }
      process.exitCode = errors > 0 ? 1 : 0
    })
}
