import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { globSync } from 'tinyglobby'
import { defineConfig, type Rolldown } from 'tsdown'

/** `import text from './file.js?raw'`, as Vite has it. The fixed pieces of generated code come in so. */
const rawText: Rolldown.Plugin = {
  name: 'raw-text',
  load(id) {
    if (!id.endsWith('?raw')) return null
    const path = id.slice(0, -'?raw'.length)
    this.addWatchFile(path)
    return `export default ${JSON.stringify(readFileSync(path, 'utf8'))}`
  },
}

/** Changes with any source, so that no build of the package takes another's entries from the cache. */
function buildId(): string {
  const cwd = import.meta.dirname
  const hash = createHash('sha256')
  for (const file of globSync(['packages/*/src/**', 'package.json', 'tsdown.config.ts'], {
    cwd,
  }).sort())
    hash.update(JSON.stringify([file, readFileSync(`${cwd}/${file}`, 'utf8')]))
  return hash.digest('hex')
}

const shared = {
  define: { FIELDTAGS_BUILD: JSON.stringify(buildId()) },
  format: ['esm', 'cjs'],
  platform: 'node',
  target: 'node20.19',
  fixedExtension: true,
  deps: { alwaysBundle: [/^@fieldtags\//], onlyBundle: false },
  checks: { legacyCjs: false, pluginTimings: false },
  logLevel: 'warn',
  plugins: rawText,
} as const

const bundlers = ['vite', 'webpack', 'esbuild', 'rollup', 'rolldown', 'rspack', 'tsup']
const compilers = ['typescript', 'jest', 'jest-step', 'bun', 'ts-node', 'ts-node-step']
const hosts = [...bundlers, ...compilers, 'loader', 'register', 'register-thread']

export default defineConfig([
  {
    ...shared,
    entry: {
      ...Object.fromEntries(hosts.map((name) => [name, `packages/unplugin/src/${name}.ts`])),
      index: 'packages/cli/src/index.ts',
      eslint: 'packages/cli/src/eslint.ts',
      'tsc-watch': 'packages/cli/src/tsc-watch.ts',
      babel: 'packages/macro/src/babel-plugin.ts',
      'babel-macro': 'packages/macro/src/babel-macro.ts',
    },
    dts: { eager: true },
  },
  { ...shared, format: 'esm', entry: { bin: 'packages/cli/src/bin.ts' }, dts: false },
  // On its own, so that it shares no chunk with code that needs Node.
  { ...shared, entry: { macro: 'packages/macro/src/macro.ts' }, dts: { eager: true } },
])
