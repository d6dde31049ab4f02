import type { Settings } from '@fieldtags/core'
import { absolutePath } from '@fieldtags/core/node'
import { dirname } from 'pathe'
import { statusOf } from '../output.ts'
import { say } from '../terminal.ts'
import { watch } from '../watch.ts'
import { Build } from './build.ts'
import { compilesNothing, parseTscCommand } from './flags.ts'
import { findConfig, inBuildOrder } from './projects.ts'
import { Tsc } from './tsc.ts'

/** Does what tsc does for the words of its command line, with the macros expanded. It sets the exit status. */
export async function runBuild(words: readonly string[], settings: Settings): Promise<void> {
  if (compilesNothing(words)) {
    process.exitCode = new Tsc(absolutePath('.')).run(words)
    return
  }
  const command = parseTscCommand(words)
  const named =
    command.projects.length > 0 ? command.projects.map(findConfig) : [findConfig(undefined)]
  const tsconfigs = command.withReferences ? inBuildOrder(named) : named
  const folders = tsconfigs.map((path) => dirname(path))
  const builds = tsconfigs.map((path) => {
    const sharesFolder = folders.filter((folder) => folder === dirname(path)).length > 1
    return new Build(path, command.flags, settings, sharesFolder)
  })
  if (command.force) new Tsc(dirname(named[0]!)).run(['-b', '--clean', ...named])

  const compile = (): number => {
    let worst = 0
    for (const build of builds) {
      worst = Math.max(worst, build.run())
      if (worst > 0 && command.stopOnErrors) break
    }
    return worst
  }
  if (command.watch) return compileOnChanges(builds, folders, compile)
  try {
    process.exitCode = compile()
  } finally {
    for (const build of builds) build.close()
  }
}

function compileOnChanges(
  builds: Build[],
  folders: string[],
  compile: () => number,
): Promise<void> {
  const run = async (): Promise<string[]> => {
    try {
      process.exitCode = compile()
    } catch (error) {
      process.exitCode = statusOf(error)
    }
    say(process.exitCode === 0 ? 'Compiled.' : 'The build has errors.')
    return builds.flatMap(({ inputs }) => [...inputs])
  }
  const projects = new Map(builds.map(({ tsconfig, project }) => [tsconfig, project]))
  return watch(folders, run, (path) => builds.some((build) => build.isOutput(path)), projects)
}
