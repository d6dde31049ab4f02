import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { inject } from 'vitest'
import { babel, command } from '../../installed/hosts/support/hosts.ts'
import { samples } from '../../installed/hosts/support/manual.ts'
import { writeFiles } from '../../support/scratch.ts'

export const webpackCommand = () => ({
  files: samples('webpack'),
  build: [command('webpack')],
  bundle: 'dist/main.cjs',
})

export const rspack = () => ({
  files: samples('Rspack'),
  build: [command('rspack', '@rspack/cli'), 'build'],
  bundle: 'dist/main.cjs',
  errorFormat: /ERROR in \.\/src\/main\.ts/,
})

export const rollup = () => ({
  files: samples('Rollup'),
  build: [command('rollup'), '--config'],
  bundle: 'dist/main.js',
  errorFormat: /\[!\] \(plugin fieldtags\)/,
})

export const rolldown = () => ({
  files: samples('Rolldown'),
  build: [command('rolldown'), '--config'],
  bundle: 'dist/main.js',
  errorFormat: /\[plugin fieldtags\] \S+\.ts:\d+:\d+/,
})

/** Below the folder `babel8`, Babel's packages resolve to version 8. */
export const babel8 = (heading) => ({
  ...babel(heading),
  project(files) {
    const root = mkdtempSync(join(inject('home'), 'babel8/app-'))
    writeFiles(root, { 'package.json': '{ "name": "app", "type": "module" }', ...files })
    return root
  },
})
