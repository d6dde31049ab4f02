import { existsSync } from 'node:fs'
import type { Project } from '@fieldtags/core'
import { absolutePath } from '@fieldtags/core/node'
import { poll } from '@fieldtags/core/node/poll'
import { Stamps } from '@fieldtags/core/node/stamps'
import { dirname, normalize } from 'pathe'
import { say } from './terminal.ts'

const QUIET_MS = 50
const RELEVANT = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|json|prisma)$/

const UNWATCHED = /[\\/](?:node_modules|\.git)(?:[\\/]|$)/

/**
 * Runs `work` now and after each change, until the process is stopped. It gives the files that it
 * read or looked for. `isOutput` names those that it writes, which must not set it off again.
 * `projects` has the tsconfigs whose new global declarations count, even from outside `paths`.
 */
export async function watch(
  paths: readonly string[],
  work: () => Promise<string[]>,
  isOutput: (file: string) => boolean = () => false,
  projects?: ReadonlyMap<string, Project>,
): Promise<void> {
  const chokidar = await import('chokidar')
  const roots = [...new Set(paths.map((path) => absolutePath(existsSync(path) ? path : '.')))]
  const inside = chokidar.watch(roots, { ignoreInitial: true, ignored: UNWATCHED })
  // Folders are watched in place of these files, so that one may go and come back.
  const around = chokidar.watch([], { ignoreInitial: true, ignored: UNWATCHED, depth: 0 })
  const folders = new Set<string>()
  const outside = new Set<string>()
  const stamps = new Stamps()
  let inputs: string[] = []
  let isRunning = false
  let queue = Promise.resolve()
  let timer: NodeJS.Timeout | undefined
  const run = (): Promise<void> =>
    (queue = queue.then(async () => {
      isRunning = true
      hasChanged()
      inputs = (await work()).filter((file) => !isOutput(file))
      isRunning = false
      if (hasChanged()) runSoon()
      for (const file of inputs) {
        if (UNWATCHED.test(file) || roots.some((root) => file.startsWith(`${root}/`))) continue
        outside.add(file)
        const folder = dirname(file)
        if (folders.has(folder) || !existsSync(folder)) continue
        folders.add(folder)
        around.add(folder)
      }
    }))
  const runSoon = (): void => {
    clearTimeout(timer)
    timer = setTimeout(run, QUIET_MS)
  }
  const changed = (file: string): void => {
    if (RELEVANT.test(file) && !isOutput(file)) runSoon()
  }
  /** Since the last call. It finds what the watchers miss, such as a package that was replaced. */
  const hasChanged = (): boolean => {
    const { files, surroundings } = stamps.look(inputs, projects)
    return surroundings || files.size > 0
  }

  inside.on('all', (_, file) => changed(normalize(file)))
  around.on('all', (_, file) => outside.has(normalize(file)) && changed(normalize(file)))
  await new Promise<void>((resolve) => inside.once('ready', resolve))
  await run()
  poll(() => (!isRunning && hasChanged() ? runSoon : undefined))
  say('Watching for changes.')
}
