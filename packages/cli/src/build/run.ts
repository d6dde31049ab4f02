import type { Settings } from '@fieldtags/core'
import { absolutePath } from '@fieldtags/core/node'
import { dirname } from 'pathe'
import { statusOf } from '../output.ts'
import { say } from '../terminal.ts'
import { compilesNothing, parseTscCommand } from './flags.ts'
import { planBuilds, watchBuilds } from './plan.ts'
import { Tsc } from './tsc.ts'

/** Does what tsc does for the words of its command line, with the macros expanded. It sets the exit status. */
export async function runBuild(words: readonly string[], settings: Settings): Promise<void> {
  if (compilesNothing(words)) {
    process.exitCode = new Tsc(absolutePath('.')).run(words)
    return
  }
  const command = parseTscCommand(words)
  const { named, builds } = planBuilds(command, settings)
  if (command.force) new Tsc(dirname(named[0]!)).run(['-b', '--clean', ...named])

  const compile = (): number => {
    let worst = 0
    for (const build of builds) {
      worst = Math.max(worst, build.run())
      if (worst > 0 && command.stopOnErrors) break
    }
    return worst
  }
  if (command.watch) return watchBuilds(builds, () => compileAndSay(compile))
  try {
    process.exitCode = compile()
  } finally {
    for (const build of builds) build.close()
  }
}

function compileAndSay(compile: () => number): void {
  try {
    process.exitCode = compile()
  } catch (error) {
    process.exitCode = statusOf(error)
  }
  say(process.exitCode === 0 ? 'Compiled.' : 'The build has errors.')
}
