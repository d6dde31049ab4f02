import { FieldtagsError } from '@fieldtags/core'
import { diagnose } from '@fieldtags/core/diagnostics/diagnostic'
import { isError, type Problem } from '@fieldtags/core/diagnostics/problem'
import { absolutePath } from '@fieldtags/core/node'
import { isUpToDate, OutputError, writeGenerated } from '@fieldtags/core/node/write'
import { type Command, Option } from 'commander'
import { relative } from 'pathe'
import { Scan } from './scan.ts'
import { paint, report, say, withProgress } from './terminal.ts'
import { UsageError } from './usage.ts'
import { watch } from './watch.ts'

export interface OutputFlags {
  output?: string
  watch?: boolean
  check?: boolean
}

/** Text for a file, or without a path for standard output. */
export interface Output {
  path?: string
  text: string
  /** The same content as earlier releases wrote it, which `--check` accepts too. */
  earlier?: string[]
}

export function withOutputFlags(command: Command, fallback: string): Command {
  return command
    .option(
      '-o, --output <file>',
      `where to write, or - for standard output (default: ${fallback})`,
    )
    .addOption(new Option('--watch', 'write again whenever a source changes').conflicts('check'))
    .option('--check', 'write nothing, and fail if the file is out of date')
}

/** The file that `--output` names, if it names one. */
export function outputPath({ output }: OutputFlags): string | undefined {
  return output === undefined || output === '-' ? undefined : absolutePath(output)
}

/** Throws if there is an error among the problems, and else prints the warnings. */
export function settle(problems: readonly Problem[]): void {
  if (problems.some(isError)) throw new FieldtagsError(problems, process.cwd())
  report(diagnose(problems, process.cwd()))
}

/** Prints an error that the user can act on, and gives the exit status for it. */
export function statusOf(error: unknown): number {
  if (error instanceof FieldtagsError) {
    report(error.diagnostics)
    return 1
  }
  const expected =
    error instanceof UsageError ||
    error instanceof OutputError ||
    (error as NodeJS.ErrnoException)?.syscall
  // Anything else comes from a template or is our own fault, and the stack says which.
  say(
    `${paint('red', 'error:')} ${expected ? (error as Error).message : ((error as Error)?.stack ?? String(error))}`,
  )
  return expected ? 2 : 1
}

/** Runs a command that writes. All text is made before any file is touched. */
export async function produce(
  paths: readonly string[],
  flags: OutputFlags,
  make: (scan: Scan) => Output[] | Promise<Output[]>,
  watched: string[] = [],
): Promise<void> {
  let scan = new Scan(paths, withProgress)
  const run = async (): Promise<void> => {
    process.exitCode = 0
    for (const output of await make(scan))
      await deliver(flags.output === '-' ? { text: output.text } : output, flags)
  }
  if (!flags.watch) return run()
  let first = true
  await watch(scan.paths, async () => {
    try {
      if (!first) scan = new Scan(paths, withProgress)
      first = false
      await run()
    } catch (error) {
      process.exitCode = statusOf(error)
    }
    return [...scan.files, ...scan.dependencies, ...watched]
  })
}

async function deliver(
  { path, text, earlier = [] }: Output,
  { check }: OutputFlags,
): Promise<void> {
  if (path === undefined) {
    if (check) throw new UsageError('--check needs a file to compare with. Name it with --output.')
    process.stdout.write(text)
    return
  }
  const shown = relative(process.cwd(), path)
  if (check && ![text, ...earlier].some((one) => isUpToDate(path, one))) {
    say(`${paint('red', 'out of date:')} ${shown}. Run the command without --check.`)
    process.exitCode = 1
  } else
    say(
      !check && writeGenerated(path, text)
        ? `${paint('green', 'wrote')} ${shown}`
        : `${shown} is up to date`,
    )
}
