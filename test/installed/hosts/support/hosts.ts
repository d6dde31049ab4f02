import { createRequire } from 'node:module'
import { join } from 'node:path'
import { inject } from 'vitest'
import { samples } from './manual.ts'

/** The script behind a command of an installed package. */
export function command(name, from = name) {
  const folder = join(inject('home'), 'node_modules', from)
  const { bin } = createRequire(import.meta.url)(join(folder, 'package.json'))
  return join(folder, bin[name] ?? bin)
}

export const vite = (heading = 'Vite') => ({
  files: samples(heading),
  build: [command('vite'), 'build', '--ssr', 'src/main.ts', '--sourcemap'],
  bundle: 'dist/main.js',
  errorFormat: /\[plugin fieldtags\] \S+\.ts:\d+:\d+/,
})

/** What webpack's and Rspack's commands do, and a line for each module that is compiled. */
export const compilerScript = (name, from, overrides = {}) => `
import ${from === 'webpack' ? 'compile' : '{ rspack as compile }'} from '${from}'
import config from './${name}.config.js'

const watch = process.argv.includes('--watch')
const compiler = compile({ ...config, ...${JSON.stringify(overrides)} })
compiler.hooks.thisCompilation.tap('log', ({ hooks }) =>
  hooks.buildModule.tap('log', (module) => console.log('built', module.resource)),
)
function report(error, stats) {
  console.log(error ?? stats.toString('errors-warnings'), 'compiled')
  process.exitCode = error || stats.hasErrors() ? 1 : 0
  if (!watch) compiler.close(() => {})
}
if (watch) compiler.watch({}, report)
else compiler.run(report)
`

export const webpack = (overrides) => ({
  files: { ...samples('webpack'), 'compile.js': compilerScript('webpack', 'webpack', overrides) },
  build: ['compile.js'],
  bundle: 'dist/main.cjs',
  errorFormat: /ERROR in \.\/src\/main\.ts/,
})

export const esbuild = () => ({
  files: samples('esbuild'),
  build: ['build.js'],
  bundle: 'dist/main.js',
  errorFormat: /\[ERROR\] .* \[plugin fieldtags\]\n\n +src\/\w+\.ts:\d+:\d+:/,
})

const BABEL_SCRIPT = `
import { mkdirSync, writeFileSync } from 'node:fs'
import { transformFileAsync } from '@babel/core'

const { code } = await transformFileAsync('src/main.ts', { sourceMaps: 'inline' })
mkdirSync('dist')
writeFileSync('dist/main.js', code)
`

export const babel = (heading) => ({
  files: { ...samples(heading), 'compile.js': BABEL_SCRIPT },
  build: ['compile.js'],
  bundle: 'dist/main.js',
  warns: heading === 'babel-plugin-macros',
  // Babel puts the file that it was compiling in front.
  errorFormat: /Error\]?: \S+\/src\/main\.ts: src\//,
})
