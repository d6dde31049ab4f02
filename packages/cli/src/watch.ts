import { existsSync } from 'node:fs'
import { absolutePath } from '@fieldtags/core/node'
import { dirname, normalize } from 'pathe'
import { say } from './terminal.ts'

const QUIET_MS = 50
const RELEVANT = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|json|prisma)$/

const UNWATCHED = /[\\/](?:node_modules|\.git)(?:[\\/]|$)/

/**
 * Runs `work` now and after each change, until the process is stopped. It gives the files that it
 * read or looked for. `isOutput` names those that it writes, which must not set it off again.
 */
export async function watch(
  paths: readonly string[],
  work: () => Promise<string[]>,
  isOutput: (file: string) => boolean = () => false,
): Promise<void> {
  const chokidar = await import('chokidar')
  const roots = [...new Set(paths.map((path) => absolutePath(existsSync(path) ? path : '.')))]
  const inside = chokidar.watch(roots, { ignoreInitial: true, ignored: UNWATCHED })
  // Folders are watched in place of these files, so that one may go and come back.
  const around = chokidar.watch([], { ignoreInitial: true, ignored: UNWATCHED, depth: 0 })
  const folders = new Set<string>()
  const outside = new Set<string>()
  let queue = Promise.resolve()
  let timer: NodeJS.Timeout | undefined
  const run = (): Promise<void> =>
    (queue = queue.then(async () => {
      for (const file of await work()) {
        if (UNWATCHED.test(file) || roots.some((root) => file.startsWith(`${root}/`))) continue
        outside.add(file)
        const folder = dirname(file)
        if (folders.has(folder) || !existsSync(folder)) continue
        folders.add(folder)
        around.add(folder)
      }
    }))
  const changed = (file: string): void => {
    if (!RELEVANT.test(file) || isOutput(file)) return
    clearTimeout(timer)
    timer = setTimeout(run, QUIET_MS)
  }

  inside.on('all', (_, file) => changed(normalize(file)))
  around.on('all', (_, file) => outside.has(normalize(file)) && changed(normalize(file)))
  await new Promise<void>((resolve) => inside.once('ready', resolve))
  await run()
  say('Watching for changes.')
}
