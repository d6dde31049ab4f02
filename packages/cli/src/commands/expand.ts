import { readText } from '@fieldtags/core/node'
import type { Command } from 'commander'
import { transform } from '../api/transform.ts'
import { UsageError } from '../usage.ts'
import { withExamples } from './flags.ts'

export function addExpand(program: Command): void {
  withExamples(program.command('expand'), 'expand src/employee.ts')
    .description('print a file with its macros expanded')
    .argument('<file>', 'the source file')
    .action(async (file: string) => {
      const source = readText(file)
      if (source === undefined) throw new UsageError(`${JSON.stringify(file)} is no file.`)
      process.stdout.write((await transform(source, file))?.code ?? source)
    })
}
