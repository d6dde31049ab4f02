// For `tsc-watch --compiler fieldtags/tsc-watch`. tsc-watch runs this in the place of tsc, and
// learns how each compilation went from the lines that `tsc --watch` prints.
import type { Build } from './build/build.ts'
import { parseTscCommand } from './build/flags.ts'
import { planBuilds, watchBuilds } from './build/plan.ts'
import { runBuild } from './build/run.ts'
import { statusOf } from './output.ts'

function announce(status: string): void {
  process.stdout.write(`${new Date().toLocaleTimeString()} - ${status}\n`)
}

function succeeds(builds: Build[]): boolean {
  try {
    return builds.map((build) => build.run()).every((status) => status === 0)
  } catch (error) {
    return statusOf(error) === 0
  }
}

async function compile(words: string[]): Promise<void> {
  const command = parseTscCommand(words)
  if (!command.watch) return runBuild(words, {})
  const { builds } = planBuilds(command, {})
  let opening = 'Starting compilation in watch mode...'
  await watchBuilds(builds, () => {
    announce(opening)
    opening = 'File change detected. Starting incremental compilation...'
    // tsc-watch needs a number here, and only tells 0 from the others.
    announce(`Found ${succeeds(builds) ? '0 errors' : '1 error'}. Watching for file changes.`)
  })
}

compile(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = statusOf(error)
})
