// One build of a project. The time includes loading the bundler and the plugin.
import { join } from 'node:path'

const [root, bundler, mode] = process.argv.slice(2) as [
  string,
  keyof typeof BUNDLERS,
  'expanded' | 'plugin' | 'dts',
]
const entry = join(root, 'src/index.ts')
const out = join(root, 'out')
const bundle = join(out, bundler === 'webpack' ? 'main.cjs' : 'main.js')

async function plugins<T>(
  load: () => Promise<{ default: (options: { dts?: false }) => T }>,
): Promise<T[]> {
  return mode === 'expanded' ? [] : [(await load()).default(mode === 'dts' ? {} : { dts: false })]
}

const BUNDLERS = {
  async vite(): Promise<void> {
    const { build } = await import('vite')
    await build({
      root,
      configFile: false,
      logLevel: 'error',
      plugins: await plugins(() => import('fieldtags/vite')),
      resolve: { alias: { '@': join(root, 'src') } },
      build: { outDir: out, lib: { entry, formats: ['es'], fileName: 'main' } },
    })
  },
  async webpack(): Promise<void> {
    const { default: webpack } = await import('webpack')
    const compiler = webpack({
      context: root,
      entry,
      mode: 'none',
      output: { path: out, filename: 'main.cjs', library: { type: 'commonjs2' } },
      resolve: { extensions: ['.ts'], alias: { '@': join(root, 'src') } },
      module: { rules: [{ test: /\.ts$/, loader: 'esbuild-loader' }] },
      plugins: await plugins(() => import('fieldtags/webpack')),
    })
    await new Promise<void>((done, fail) =>
      compiler.run((error, stats) =>
        error || stats!.hasErrors() ? fail(error ?? stats!.toString()) : done(),
      ),
    )
  },
  async esbuild(): Promise<void> {
    const { build } = await import('esbuild')
    const all = await plugins(() => import('fieldtags/esbuild'))
    await build({
      absWorkingDir: root,
      entryPoints: [entry],
      bundle: true,
      format: 'esm',
      outfile: bundle,
      plugins: all,
    })
  },
}

process.chdir(root)
const start = performance.now()
await BUNDLERS[bundler]()
const time = performance.now() - start
const memory = process.resourceUsage().maxRSS / 1024
console.log(JSON.stringify({ time, memory, bundle }))
