import { describe } from 'vitest'
import { compilerScript } from '../installed/hosts/support/hosts.ts'
import { edited, samples } from '../installed/hosts/support/manual.ts'
import { restarting, testNeverStale, watching } from '../installed/hosts/support/stale.ts'
import { rolldown, rollup, rspack } from './support/hosts.ts'

const rspackWith = (overrides) => ({
  ...rspack().files,
  'compile.js': compilerScript('rspack', '@rspack/core', { mode: 'development', ...overrides }),
})

describe("Rspack's watch mode", () => {
  const start = watching(['compile.js', '--watch'], 'dist/main.cjs')
  testNeverStale({ files: rspackWith({}), selective: true, start })
})

describe("a restart on Rspack's persistent cache", () => {
  const start = restarting(['compile.js'], 'dist/main.cjs')
  testNeverStale({ files: rspackWith({ cache: { type: 'persistent' } }), start })
})

describe("Rollup's watch mode", () => {
  const { files, build, bundle } = rollup()
  const log = "{ name: 'log', transform: (_, id) => console.log('built', id) }"
  testNeverStale({
    files: edited(files, 'plugins: [', `plugins: [${log}, `),
    selective: true,
    start: watching([...build, '--watch'], bundle),
  })
})

describe("a restart with Rollup's cache option", () => {
  const script = `import { existsSync, readFileSync, writeFileSync } from 'node:fs'
    import { rollup } from 'rollup'
    import config from './rollup.config.js'
    const cache = existsSync('cache') ? JSON.parse(readFileSync('cache', 'utf8')) : true
    const bundle = await rollup({ ...config, cache })
    await bundle.write(config.output)
    writeFileSync('cache', JSON.stringify(bundle.cache))`
  testNeverStale({
    files: { ...samples('Rollup'), 'compile.js': script },
    start: restarting(['compile.js'], 'dist/main.js'),
  })
})

describe("Rolldown's watch mode", () => {
  const { files, build, bundle } = rolldown()
  testNeverStale({ files, start: watching([...build, '--watch'], bundle) })
})
