import { describe, expect, test } from 'vitest'
import { command, compilerScript } from '../installed/hosts/support/hosts.ts'
import { edited } from '../installed/hosts/support/manual.ts'
import { background } from '../installed/hosts/support/background.ts'
import {
  changeQuietly,
  model,
  OPEN,
  seenIn,
  staleProject,
  TIGHT,
  tsconfig,
} from '../installed/hosts/support/stale-project.ts'
import { restarting, testNeverStale, watching } from '../installed/hosts/support/stale.ts'
import { binary, exec } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import { GLOBALS, installed, shown, use } from './support/compilers.ts'

// The suite's sources import without extensions, and some are not meant to pass a type check.
const compilerOptions = {
  module: 'commonjs',
  moduleResolution: 'bundler',
  target: 'es2022',
  noEmit: false,
  noCheck: true,
  incremental: true,
  rootDir: '..',
  outDir: 'dist',
}
const MAIN = 'dist/app/src/main.js'
const files = { ...GLOBALS, 'package.json': '{ "name": "app" }' }

describe('fieldtags build --watch', () => {
  testNeverStale({
    files,
    compilerOptions,
    start: (root) => watching([binary(), 'build', '--watch'], MAIN)(root),
  })
})

describe('the next incremental fieldtags build, with TypeScript 7', () => {
  testNeverStale({
    files,
    compilerOptions,
    start: (root) => restarting([binary(), 'build'], MAIN)(use(root, 'typescript', 'typescript7')),
  })
})

describe('nest start --watch', () => {
  testNeverStale({
    files: { ...files, ...edited(shown('Nest'), '"src",', '"src", "entryFile": "app/src/main",') },
    compilerOptions,
    start(root) {
      // A watcher that polls goes by times alone, and so misses the most.
      const env = { TSC_WATCHFILE: 'FixedPollingInterval' }
      const running = background(root, [command('nest', '@nestjs/cli'), 'start', '--watch'], env)
      // What the app printed when Nest last started it.
      let last = ''
      return {
        running,
        look: () => (last = running.output.match(/^\{"typeOnly.*/gm)?.at(-1) ?? last),
      }
    },
  })
})

describe('ts-loader with the transformer', () => {
  const withOverrides = (overrides) => ({
    ...GLOBALS,
    ...shown('ts-loader'),
    'compile.js': compilerScript('webpack', 'webpack', { mode: 'development', ...overrides }),
  })
  const forBundler = { ...compilerOptions, module: 'preserve', incremental: false }

  describe("in webpack's watch mode", () => {
    testNeverStale({
      files: withOverrides({}),
      compilerOptions: forBundler,
      start: watching(['compile.js', '--watch'], 'dist/main.cjs'),
    })
  })

  test.each([false, true])(
    "keeps no old rule in webpack's filesystem cache, with transpileOnly: %s",
    (transpileOnly) => {
      const cached = withOverrides({ cache: { type: 'filesystem' } })
      const root = staleProject({
        ...edited(cached, 'options = {', `$& transpileOnly: ${transpileOnly},`),
        'tsconfig.json': tsconfig('./src/models/open.ts', forBundler),
      })
      const { look } = restarting(['compile.js'], 'dist/main.cjs')(root)
      expect(seenIn(look())).toMatchObject({ relinked: OPEN, barrel: OPEN })
      const tight = changeQuietly(root)
      writeFiles(root, { 'src/models/open.ts': model('boss') })
      expect(seenIn(look())).toMatchObject({ ...tight, barrel: TIGHT })
    },
  )
})

describe("a restart on Jest's cache", () => {
  const options = "transformer: '@swc/jest'"
  testNeverStale({
    files: {
      ...edited(shown('Jest'), "transformer: 'ts-jest'", options),
      'src/seen.test.ts':
        "import seen from './seen'\ntest('sees', () => void process.stdout.write(seen))",
    },
    declarations: false,
    start: restarting([command('jest'), '--cacheDirectory=cache']),
  })
})

describe("a restart of Bun's preload", () => {
  testNeverStale({
    files: shown('Bun'),
    declarations: false,
    start: (root) => ({
      look: () =>
        exec(root, installed('@oven/bun-linux-x64/bin/bun'), ['--no-install', 'src/main.ts'], {
          DO_NOT_TRACK: '1',
        }).output,
    }),
  })
})
