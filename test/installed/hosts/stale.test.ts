import { describe } from 'vitest'
import { devServer } from './support/dev-server.ts'
import { esbuild, vite, webpack } from './support/hosts.ts'
import { edited } from './support/manual.ts'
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
  testNeverStale({ files, seesNewFiles: false, start: watching([...build, '--watch'], bundle) })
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

describe("esbuild's watch mode", () => {
  const { files, build, bundle } = esbuild()
  const context = edited(files, '{ build }', '{ context }')
  testNeverStale({
    files: edited(context, /await build(\([^]*\))/, 'await (await context$1).watch()'),
    start: watching(build, bundle),
    warm: true,
  })
})
