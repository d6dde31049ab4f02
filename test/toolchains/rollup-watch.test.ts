import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { PATIENCE } from '../installed/hosts/support/background.ts'
import { vite } from '../installed/hosts/support/hosts.ts'
import { edited } from '../installed/hosts/support/manual.ts'
import {
  changeQuietly,
  FILES,
  OPEN,
  QUIET_CHANGES,
  seenIn,
  staleProject,
  TIGHT,
} from '../installed/hosts/support/stale-project.ts'
import { watching } from '../installed/hosts/support/stale.ts'
import { writeFiles } from '../support/scratch.ts'
import { installed } from './support/compilers.ts'
import { rollup } from './support/hosts.ts'

/** Logs each module that is built, and fails the build at its end while there is a file `refuse`. */
const PLUGIN = `{
  name: 'log',
  transform: (_, id) => console.log('built', id),
  buildEnd() { if (process.getBuiltinModule('fs').existsSync('refuse')) this.error('refused') },
}`

/** Rollup's own watcher doesn't see this one, so our recheck has to ask for the build. */
const AUGMENTATION = QUIET_CHANGES['a new file that augments a type']

const vite7 = () => ({
  ...vite(),
  build: [installed('vite7/bin/vite.js'), ...vite().build.slice(1)],
})

describe.each([
  ['rollup --watch', rollup()],
  ["Vite 7's build --watch", vite7()],
])('%s', (_, { files, build, bundle }) => {
  async function started() {
    const root = staleProject(edited(files, 'plugins: [', `plugins: [${PLUGIN}, `))
    const { running, look } = watching([...build, '--watch'], bundle)(root)
    onTestFinished(() => running.stop())
    const shown = () => seenIn(look()).augmented
    await expect.poll(shown, PATIENCE).toBe(OPEN)
    await running.printed(/created dist|built in/)
    running.output = ''
    return { root, running, shown }
  }

  test('builds only the modules that a change concerns, when it is the recheck that finds it', async () => {
    const { root, running, shown } = await started()
    changeQuietly(root, [AUGMENTATION])
    await expect.poll(shown, PATIENCE).toBe(TIGHT)
    await running.printed(/created dist|built in/)
    expect(running.output.match(/(?<=^built .*)views\/\w+/gm)).toEqual(['views/augmented'])
  })

  test('takes no old rule from the cache of the last build that succeeded', async () => {
    const { root, running, shown } = await started()
    writeFiles(root, { refuse: '' })
    changeQuietly(root, [AUGMENTATION])
    await running.printed(/views\/augmented[^]*refused/)
    rmSync(join(root, 'refuse'))
    await vi.waitFor(
      () => {
        writeFiles(root, { 'src/main.ts': FILES['src/main.ts'] })
        expect(shown()).toBe(TIGHT)
      },
      { ...PATIENCE, interval: 2000 },
    )
  })
})
