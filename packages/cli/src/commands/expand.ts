import { readText } from '@fieldtags/core/node'
import type { Command } from 'commander'
import { transform } from '../api/transform.ts'
import { UsageError } from '../usage.ts'
import { cacheSetting, NO_CACHE, withExamples } from './flags.ts'

export function addExpand(program: Command): void {
  withExamples(program.command('expand'), 'expand src/employee.ts')
    .description('print files with their macros expanded')
    .argument('<files...>', 'the source files')
    .option(...NO_CACHE)
    .action(async (files: string[], flags: { cache: boolean }) => {
      const parts: string[] = []
      for (const file of files) {
        const source = readText(file)
        if (source === undefined) throw new UsageError(`${JSON.stringify(file)} is no file.`)
        const code = (await transform(source, file, cacheSetting(flags)))?.code ?? source
        parts.push(files.length > 1 ? `// ${JSON.stringify(file)}\n${code}` : code)
      }
      process.stdout.write(parts.join('\n'))
    })
}
