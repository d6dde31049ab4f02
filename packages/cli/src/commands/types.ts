import { createProject } from '@fieldtags/core/node'
import { planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import type { Command } from 'commander'
import { type OutputFlags, outputPath, produce, withOutputFlags } from '../output.ts'
import { report, withProgress } from '../terminal.ts'
import { cacheSetting, NO_CACHE, withExamples } from './flags.ts'

export function addTypes(program: Command): void {
  const command = withExamples(
    program.command('types'),
    'types',
    'types --check',
    'types --output src/generated/fieldtags.d.ts',
  )
  withOutputFlags(command, 'fieldtags.d.ts where the tsconfig sees it')
    .description('write the declaration file, for exact types in the editor')
    .option(...NO_CACHE)
    .action((flags: OutputFlags & { cache: boolean }) =>
      produce(['.'], flags, () => {
        // A check takes nothing on trust, and writes nothing.
        const project = createProject(cacheSetting({ cache: flags.cache && !flags.check }))
        const plan = (output?: string): ReturnType<typeof planDeclarationFile> =>
          planDeclarationFile(project, process.cwd(), output, withProgress)
        const { path, text, warnings, errors } = plan(outputPath(flags)) ?? plan('fieldtags.d.ts')!
        report([...warnings, ...errors])
        if (errors.length === 0) return [{ path, text }]
        process.exitCode = 1
        return []
      }),
    )
}
