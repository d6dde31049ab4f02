import { realpathSync } from 'node:fs'
import { absolutePath } from '@fieldtags/core/node'
import { isFile } from '@fieldtags/core/node/tsconfig'
import type { Command } from 'commander'
import { dirname, join, normalize } from 'pathe'
import { statusOf } from '../output.ts'
import { say } from '../terminal.ts'
import { UsageError } from '../usage.ts'
import { watch } from '../watch.ts'
import { cacheSetting, NO_CACHE, withExamples } from './flags.ts'

interface BuildFlags {
  project?: string
  watch?: boolean
  cache: boolean
}

export function addBuild(program: Command): void {
  withExamples(program.command('build'), 'build', 'build -p tsconfig.build.json', 'build --watch')
    .description('compile as tsc does, with the macros expanded')
    .option(
      '-p, --project <path>',
      'a tsconfig, or its folder (default: the nearest tsconfig.json)',
    )
    .option('-w, --watch', 'compile again whenever a source changes')
    .option(...NO_CACHE)
    .action(async (flags: BuildFlags) => {
      const tsconfig = normalize(realpathSync(findConfig(flags.project)))
      const { Build } = await import('../build/build.ts')
      const build = new Build(tsconfig, cacheSetting(flags))
      if (!flags.watch) {
        try {
          process.exitCode = build.run()
        } finally {
          build.close()
        }
        return
      }
      const run = async (): Promise<string[]> => {
        try {
          process.exitCode = build.run()
        } catch (error) {
          process.exitCode = statusOf(error)
        }
        say(process.exitCode === 0 ? 'Compiled.' : 'The build has errors.')
        return [...build.inputs]
      }
      await watch([dirname(tsconfig)], run, (path) => build.isOutput(path))
    })
}

function findConfig(named: string | undefined): string {
  if (named !== undefined) {
    const path = [named, join(named, 'tsconfig.json')].find(isFile)
    if (path) return path
    throw new UsageError(`${JSON.stringify(named)} is no tsconfig, and no folder that has one.`)
  }
  for (let folder = absolutePath('.'); ; folder = dirname(folder)) {
    if (isFile(join(folder, 'tsconfig.json'))) return join(folder, 'tsconfig.json')
    if (dirname(folder) === folder)
      throw new UsageError('There is no tsconfig.json here or above. Name one with --project.')
  }
}
