import { type Command, Option } from 'commander'
import { relative } from 'pathe'
import { findingsOf } from '../reports/findings.ts'
import { Scan } from '../scan.ts'
import { count, report, say, withProgress } from '../terminal.ts'
import { PATH, withExamples } from './flags.ts'

export function addCheck(program: Command): void {
  withExamples(program.command('check'), 'check', 'check src --format json')
    .description('report every diagnostic')
    .argument(...PATH)
    .addOption(
      new Option('--format <format>', 'how to print them')
        .choices(['text', 'json'])
        .default('text'),
    )
    .action((path: string, { format }: { format: string }) => {
      const scan = new Scan(path, withProgress)
      const diagnostics = findingsOf(scan)
      if (format === 'json') {
        const portable = diagnostics.map((one) => ({
          ...one,
          file: relative(process.cwd(), one.file),
        }))
        process.stdout.write(`${JSON.stringify(portable, null, 2)}\n`)
      } else {
        report(diagnostics)
        say(`${count(diagnostics.length, 'error')} in ${count(scan.files.length, 'file')}`)
      }
      process.exitCode = diagnostics.length > 0 ? 1 : 0
    })
}
