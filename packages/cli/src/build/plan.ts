import type { Project, Settings } from '@fieldtags/core'
import { dirname } from 'pathe'
import { watch } from '../watch.ts'
import { Build } from './build.ts'
import type { parseTscCommand } from './flags.ts'
import { findConfig, inBuildOrder } from './projects.ts'

export interface Plan {
  /** The tsconfigs that the command line names. */
  named: string[]
  /** In the order in which they compile. */
  builds: Build[]
}

export function planBuilds(
  { projects, withReferences, flags }: ReturnType<typeof parseTscCommand>,
  settings: Settings,
): Plan {
  const named = projects.length > 0 ? projects.map(findConfig) : [findConfig(undefined)]
  const tsconfigs = withReferences ? inBuildOrder(named) : named
  const builds = tsconfigs.map((path) => {
    const sharesFolder = tsconfigs.filter((other) => dirname(other) === dirname(path)).length > 1
    return new Build(path, flags, settings, sharesFolder)
  })
  return { named, builds }
}

/** Calls `compile` now, and after each change to what the builds read. */
export function watchBuilds(builds: Build[], compile: () => void): Promise<void> {
  const run = async (): Promise<string[]> => {
    compile()
    return builds.flatMap(({ inputs }) => [...inputs])
  }
  const folders = builds.map(({ tsconfig }) => dirname(tsconfig))
  const projects = new Map<string, Project>(builds.map((build) => [build.tsconfig, build.project]))
  return watch(folders, run, (path) => builds.some((build) => build.isOutput(path)), projects)
}
