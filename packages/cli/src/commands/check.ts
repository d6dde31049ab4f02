import { diagnose } from '@fieldtags/core/diagnostics/diagnostic'
import { problem } from '@fieldtags/core/diagnostics/problem'
import { type Command, Option } from 'commander'
import { type Search, search } from '../exits/search.ts'
import { summaryOf } from '../exits/summary.ts'
import { asWorkflowCommands } from '../formats/github.ts'
import { asJson } from '../formats/json.ts'
import { asSarif } from '../formats/sarif.ts'
import { findingsOf } from '../reports/findings.ts'
import { outdatedNestFiles } from '../reports/nest-files.ts'
import { Scan } from '../scan.ts'
import { count, report, say, withProgress } from '../terminal.ts'
import { version } from '../version.ts'
import { PATH, withExamples } from './flags.ts'

const FORMATS = ['text', 'json', 'sarif', 'github'] as const

interface Flags {
  format: (typeof FORMATS)[number]
  unfollowed?: boolean
}

export function addCheck(program: Command): void {
  withExamples(
    program.command('check'),
    'check',
    'check src test --format json',
    'check --format sarif > fieldtags.sarif',
  )
    .description('report every diagnostic, and each protected field that leaves unfiltered')
    .argument(...PATH)
    .addOption(
      new Option('--format <format>', 'how to print them').choices(FORMATS).default('text'),
    )
    .option('--unfollowed', "also warn of each exit whose value couldn't be followed")
    .action(check)
}

function check(paths: string[], { format, unfollowed = false }: Flags): void {
  const scan = new Scan(paths, withProgress)
  const ofTags = [...findingsOf(scan), ...outdatedNestFiles(scan)]
  const found = search(scan.project, scan.files)
  const gaps =
    unfollowed && found ? found.unfollowed.map((at) => problem('unfollowed-exit', at)) : []
  const diagnostics = [...ofTags, ...(found?.diagnostics ?? []), ...diagnose(gaps, process.cwd())]

  const errors = diagnostics.filter(({ severity }) => severity === 'error').length
  const warnings = diagnostics.length - errors
  const also = warnings > 0 ? ` and ${count(warnings, 'warning')}` : ''
  const total = `${count(errors, 'error')}${also} in ${count(scan.files.length, 'file')}`
  const ofSearch = found && hasRun(found, scan) ? summaryOf(found, unfollowed) : []

  if (format === 'text') {
    report(diagnostics)
    say([...ofSearch, total].join('\n'))
  } else if (format === 'github')
    process.stdout.write(asWorkflowCommands(diagnostics, [...ofSearch, total]))
  else {
    process.stdout.write(
      format === 'json' ? asJson(diagnostics) : asSarif(diagnostics, ofSearch, version),
    )
    for (const line of ofSearch) say(line)
  }
  process.exitCode = errors > 0 ? 1 : 0
}

/** Without a permission tag nothing is searched. With one, "0 exits" says that the framework wasn't known. */
function hasRun({ exits, skipped, illTyped }: Search, scan: Scan): boolean {
  return (
    exits + skipped.length + illTyped.length > 0 ||
    !!scan.project.host.hasPermissionTags?.(scan.files)
  )
}
