import type { Command } from 'commander'
import { cacheSetting, NO_CACHE, withExamples } from './flags.ts'

interface BuildFlags {
  project?: string
  watch?: boolean
  cache: boolean
}

export function addBuild(program: Command): void {
  withExamples(
    program.command('build'),
    'build',
    'build -p tsconfig.build.json --outDir lib --pretty',
    'build --watch',
    'build -b',
  )
    .description('compile as tsc does, with the macros expanded')
    .argument('[flags...]', "tsc's other flags")
    .option(
      '-p, --project <path>',
      'a tsconfig, or its folder (default: the nearest tsconfig.json)',
    )
    .option('-w, --watch', 'compile again whenever a source changes')
    .option(...NO_CACHE)
    .allowUnknownOption()
    .action(async (others: string[], flags: BuildFlags) => {
      const { runBuild } = await import('../build/run.ts')
      const project = flags.project === undefined ? [] : ['--project', flags.project]
      await runBuild(
        [...others, ...project, ...(flags.watch ? ['--watch'] : [])],
        cacheSetting(flags),
      )
    })
}
