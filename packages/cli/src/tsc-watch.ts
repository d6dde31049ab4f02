// For `tsc-watch --compiler fieldtags/tsc-watch`. tsc-watch runs this in the place of tsc, and
// learns how each compilation went from the lines that `tsc --watch` prints.
import { dirname } from 'pathe'
import { Build } from './build/build.ts'
import { parseTscCommand } from './build/flags.ts'
import { findConfig, inBuildOrder } from './build/projects.ts'
import { runBuild } from './build/run.ts'
import { statusOf } from './output.ts'
import { watch } from './watch.ts'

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
  const { projects, withReferences, flags, watch: watches } = parseTscCommand(words)
  if (!watches) return runBuild(words, {})
  const named = projects.length > 0 ? projects.map(findConfig) : [findConfig(undefined)]
  const tsconfigs = withReferences ? inBuildOrder(named) : named
  const folders = tsconfigs.map((path) => dirname(path))
  const isShared = (path: string): boolean =>
    folders.filter((folder) => folder === dirname(path)).length > 1
  const builds = tsconfigs.map((path) => new Build(path, flags, {}, isShared(path)))
  let opening = 'Starting compilation in watch mode...'
  const run = async (): Promise<string[]> => {
    announce(opening)
    opening = 'File change detected. Starting incremental compilation...'
    // tsc-watch needs a number here, and only tells 0 from the others.
    announce(`Found ${succeeds(builds) ? '0 errors' : '1 error'}. Watching for file changes.`)
    return builds.flatMap(({ inputs }) => [...inputs])
  }
  await watch(folders, run, (path) => builds.some((build) => build.isOutput(path)))
}

compile(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = statusOf(error)
})
