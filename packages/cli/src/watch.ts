import { existsSync } from 'node:fs'
import { absolutePath } from '@fieldtags/core/node'
import { say } from './terminal.ts'

const QUIET_MS = 50
const RELEVANT = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|json)$/

/** Runs `work` now and after each change, until the process is stopped. It gives the files that it read. */
export async function watch(
  paths: readonly string[],
  work: () => Promise<string[]>,
): Promise<void> {
  const chokidar = await import('chokidar')
  const roots = [...new Set(paths.map((path) => absolutePath(existsSync(path) ? path : '.')))]
  const watcher = chokidar.watch(roots, {
    ignoreInitial: true,
    ignored: (file) => /[\\/](?:node_modules|\.git)(?:[\\/]|$)/.test(file),
  })
  const added = new Set<string>()
  let queue = Promise.resolve()
  let timer: NodeJS.Timeout | undefined
  const run = (): Promise<void> =>
    (queue = queue.then(async () => {
      const outside = (await work()).filter(
        (file) => !roots.some((root) => file.startsWith(`${root}/`)) && !added.has(file),
      )
      for (const file of outside) added.add(file)
      watcher.add(outside)
    }))

  watcher.on('all', (_, file) => {
    if (!RELEVANT.test(file)) return
    clearTimeout(timer)
    timer = setTimeout(run, QUIET_MS)
  })
  await new Promise<void>((resolve) => watcher.once('ready', resolve))
  await run()
  say('Watching for changes.')
}
