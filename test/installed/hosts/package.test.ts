import { cpSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, inject, test } from 'vitest'
import { ONLINE } from '../../support/environment.ts'
import { exec, node, userProject } from '../../support/installed.ts'
import { REPO, scratch } from '../../support/scratch.ts'
import { APP, PRINTED } from './support/app.ts'
import { samples } from './support/manual.ts'

const FUNCTIONS = [
  'vite',
  'webpack',
  'esbuild',
  'rollup',
  'rolldown',
  'rspack',
  'tsup',
  'loader',
  'babel',
  'typescript',
  'bun',
]

function succeed(cwd, command, ...args) {
  const { status, stdout, output } = exec(cwd, command, args)
  expect(status, output).toBe(0)
  return stdout
}

const tool = (name) => join(REPO, 'node_modules/.bin', name)

test.each(FUNCTIONS)('fieldtags/%s is a function by import and by require', (entry) => {
  const script = `import('fieldtags/${entry}').then((module) =>
    console.log(Object.keys(module), typeof module.default, typeof require('fieldtags/${entry}')))`
  expect(node(userProject(), '--eval', script).output).toBe("[ 'default' ] function function\n")
})

test.each(['--import', '--require'])('fieldtags/register loads by %s', (flag) => {
  const main = `import { permissions } from 'fieldtags/macro'
    class User {
      /** @pex user:r */
      id = 1
      /** @pex admin:r */
      income = 2
    }
    console.log(permissions(User).stringify(new User(), 'user'))`
  const root = userProject({ 'main.js': main })
  expect(node(root, flag, 'fieldtags/register', 'main.js').output).toBe('{"id":1}\n')
})

test('a CommonJS config builds as an ES module does', () => {
  const script = samples('esbuild')
    ['build.js'].replaceAll(/import (.*) from (.*)/g, 'const $1 = require($2)')
    .replace('await ', '')
  const root = userProject({ ...APP, 'build.cjs': script })
  succeed(root, process.execPath, 'build.cjs')
  expect(JSON.parse(node(root, 'dist/main.js').stdout)).toEqual(PRINTED)
})

test("each plugin's type fits its host's config", () => {
  const config = `import type { BuildOptions } from 'esbuild'
    import type { UserConfig } from 'vite'
    import type { Configuration } from 'webpack'
    import esbuild from 'fieldtags/esbuild'
    import vite from 'fieldtags/vite'
    import webpack from 'fieldtags/webpack'
    import 'fieldtags/register'
    import transformer from 'fieldtags/typescript'
    import type ts from '${join(REPO, 'node_modules/typescript/lib/typescript.js')}'
    export const d = (program: ts.Program): ts.CustomTransformers => ({ before: [transformer(program)] })
    export const a: BuildOptions = { plugins: [esbuild({ dts: false })] }
    export const b: UserConfig = { plugins: [vite({ include: [/src/], roles: ['user'] })] }
    export const c: Configuration = { plugins: [webpack()] }
    // @ts-expect-error
    vite({ engine: 'oxc' })`
  const root = userProject({ 'config.mts': config })
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext']
  expect(succeed(root, tool('tsc'), ...flags, '--types', 'node', 'config.mts')).toBe('')
})

test('publint finds nothing', () => {
  expect(succeed(REPO, tool('publint'), 'run', inject('tarball'), '--strict')).not.toMatch(
    /Errors|Warnings/,
  )
})

test('Are The Types Wrong finds nothing', () => {
  expect(succeed(REPO, tool('attw'), inject('tarball'), '--no-definitely-typed')).toContain(
    'No problems found',
  )
})

test('installs from a git URL, then builds and runs', () => {
  // The work tree as it would be committed, so that this tests the code at hand.
  const repository = scratch()
  const listed = succeed(
    REPO,
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  )
  for (const name of listed.split('\0')) {
    if (name && existsSync(join(REPO, name))) cpSync(join(REPO, name), join(repository, name))
  }
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com']
  succeed(repository, 'git', 'init')
  succeed(repository, 'git', 'add', '.')
  succeed(repository, 'git', ...author, 'commit', '--no-gpg-sign', '--message', 'Test')

  const root = scratch({ ...APP, ...samples('esbuild') })
  const { version } = JSON.parse(readFileSync(join(REPO, 'node_modules/esbuild/package.json')))
  const wanted = [`git+${pathToFileURL(repository)}`, `esbuild@${version}`]
  const install = exec(
    root,
    'npm',
    ['install', '--prefer-offline', '--no-audit', ...wanted],
    ONLINE,
  )
  expect(install.status, install.output).toBe(0)
  succeed(root, process.execPath, 'build.js')
  expect(JSON.parse(node(root, 'dist/main.js').stdout)).toEqual(PRINTED)
}, 600_000)
