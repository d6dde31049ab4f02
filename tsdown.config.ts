import { readFileSync } from 'node:fs'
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

const shared = {
  format: ['esm', 'cjs'],
  platform: 'node',
  target: 'node20.19',
  fixedExtension: true,
  deps: { alwaysBundle: [/^@fieldtags\//], onlyBundle: false },
  checks: { legacyCjs: false, pluginTimings: false },
  logLevel: 'warn',
  plugins: rawText,
} as const

const bundlers = ['vite', 'webpack', 'esbuild', 'rollup', 'rolldown', 'rspack']
const compilers = ['typescript', 'jest', 'jest-step', 'bun']
const hosts = [...bundlers, ...compilers, 'loader', 'register', 'register-thread']

export default defineConfig([
  {
    ...shared,
    entry: {
      ...Object.fromEntries(hosts.map((name) => [name, `packages/unplugin/src/${name}.ts`])),
      index: 'packages/cli/src/index.ts',
      babel: 'packages/macro/src/babel-plugin.ts',
      'babel-macro': 'packages/macro/src/babel-macro.ts',
    },
    dts: { eager: true },
  },
  { ...shared, format: 'esm', entry: { bin: 'packages/cli/src/bin.ts' }, dts: false },
  // On its own, so that it shares no chunk with code that needs Node.
  { ...shared, entry: { macro: 'packages/macro/src/macro.ts' }, dts: { eager: true } },
])
