import { describe, expect, onTestFinished, test } from 'vitest'
import { PATIENCE } from './support/background.ts'
import { devServer } from './support/dev-server.ts'
import { esbuild, vite, webpack } from './support/hosts.ts'
import { edited } from './support/manual.ts'
import {
  changeQuietly,
  QUIET_CHANGES,
  seenIn,
  staleProject,
  TIGHT,
} from './support/stale-project.ts'
import { restarting, testNeverStale, watching } from './support/stale.ts'

describe("Vite's dev server, for a browser", () => {
  testNeverStale({
    files: vite().files,
    selective: true,
    async start(root) {
      const { running, browse } = await devServer(root)
      return { running, look: () => browse('/src/main.ts') }
    },
  })
})

describe("Vite's dev server, rendering on the server", () => {
  testNeverStale({
    files: vite().files,
    selective: true,
    warm: true,
    async start(root) {
      const { running, render } = await devServer(root)
      return { running, look: () => render('/src/seen.ts') }
    },
  })
})

describe('vite build --watch', () => {
  const { files, build, bundle } = vite()
  testNeverStale({ files, start: watching([...build, '--watch'], bundle) })
})

describe("webpack's watch mode", () => {
  const { files, build, bundle } = webpack({ mode: 'development' })
  testNeverStale({
    files,
    selective: true,
    warm: true,
    start: watching([...build, '--watch'], bundle),
  })
})

describe("a restart on webpack's filesystem cache", () => {
  const { files, build, bundle } = webpack({ mode: 'development', cache: { type: 'filesystem' } })
  testNeverStale({ files, selective: true, start: restarting(build, bundle) })
})

describe("on webpack's filesystem cache", () => {
  const { files, build, bundle } = webpack({ mode: 'development', cache: { type: 'filesystem' } })

  test('a production build keeps no old rule', () => {
    const root = staleProject(webpack({ cache: { type: 'filesystem' }, devtool: false }).files)
    const { look } = restarting(build, bundle)(root)
    expect(seenIn(look())).toMatchObject({ relinked: 'id,netPay' })
    const tight = changeQuietly(root)
    expect(seenIn(look())).toMatchObject(tight)
  })

  const rule = "{ test: /\\.ts$/, enforce: 'pre', loader: 'fieldtags/loader' }, "
  const withoutPlugin = edited(edited(files, /plugins: .*/, ''), 'rules: [', `$&${rule}`)

  test('the loader without the plugin keeps no old rule', () => {
    const root = staleProject(withoutPlugin)
    const { look } = restarting(build, bundle)(root)
    expect(seenIn(look())).toMatchObject({ relinked: 'id,netPay' })
    const tight = changeQuietly(root)
    expect(seenIn(look())).toMatchObject(tight)
  })

  test('nor does it in watch mode, where no watched file changes', async () => {
    const root = staleProject(withoutPlugin)
    const { running, look } = watching([...build, '--watch'], bundle)(root)
    onTestFinished(() => running.stop())
    await running.printed(/compiled/)
    const tight = changeQuietly(root, [QUIET_CHANGES['a new file that augments a type']])
    await expect.poll(() => seenIn(look()), PATIENCE).toMatchObject(tight)
  })

  test('watch mode follows a module that it never built itself', async () => {
    const root = staleProject(files)
    expect(Object.values(seenIn(restarting(build, bundle)(root).look()))).not.toContain(TIGHT)
    const { running, look } = watching([...build, '--watch'], bundle)(root)
    onTestFinished(() => running.stop())
    await running.printed(/compiled/)
    expect(running.output).not.toContain('views/relinked')
    const tight = changeQuietly(root)
    await expect.poll(() => seenIn(look()), PATIENCE).toMatchObject(tight)
  })
})

describe("esbuild's watch mode", () => {
  const { files, build, bundle } = esbuild()
  const context = edited(files, '{ build }', '{ context }')
  testNeverStale({
    files: edited(context, /await build(\([^]*\))/, 'await (await context$1).watch()'),
    start: watching(build, bundle),
    warm: true,
  })
})
