import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { BAD_INPUT, PRINTED, THROWING_LINE } from '../installed/hosts/support/app.ts'
import { command } from '../installed/hosts/support/hosts.ts'
import { cli, exec, node, userProject } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import {
  COMPILED_APP,
  HARD_APP,
  HARD_OPTIONS,
  HARD_PRINTED,
  shown,
  tsconfig,
  use,
} from './support/compilers.ts'
import { nodeOf } from './support/nodes.ts'

const run = (root, ...args) => exec(root, nodeOf(22), args)
const nest = (root) => run(root, command('nest', '@nestjs/cli'), 'build')
const NEST = {
  ...shown('Nest'),
  'tsconfig.build.json': '{ "extends": "./tsconfig.json", "include": ["src"] }',
}
const EMPLOYEE = COMPILED_APP['src/employee.ts']
const TIGHTENED = { 'src/employee.ts': EMPLOYEE.replace('user:r,admin:rw @', 'admin:rw @') }
const userOf = (root) => JSON.parse(node(root, 'dist/main.js').stdout).user

function expectToRun(root, file = 'dist/main.js') {
  const { stdout, stderr } = node(root, '--enable-source-maps', file, 'fail')
  expect(stdout, stderr).toBe(`${JSON.stringify(PRINTED)}\n`)
  expect(stderr).toMatch(new RegExp(`at .*src/main\\.ts:${THROWING_LINE}:`))
}

function prepared(files) {
  const root = userProject({ ...COMPILED_APP, ...files })
  cli(root, 'types')
  return root
}

describe('nest build', () => {
  test.each(['typescript5', 'typescript'])(
    "keeps imports, Nest's path aliases and metadata with %s, also in a file that only a tag outdates",
    (version) => {
      const paths = { '@app/*': ['./src/*'] }
      const root = prepared({
        ...NEST,
        ...HARD_APP,
        'src/main.ts': HARD_APP['src/main.ts'].replace('./owner', '@app/owner'),
        'tsconfig.json': tsconfig({ ...HARD_OPTIONS, incremental: true, paths }),
      })
      use(root, 'typescript', version)
      expect(nest(root)).toMatchObject({ status: 0, output: '' })
      expect(node(root, 'dist/main.js').output).toBe(HARD_PRINTED)
      writeFiles(root, { 'src/note.ts': HARD_APP['src/note.ts'].replace('user:r,owner', 'owner') })
      expect(nest(root).status).toBe(0)
      expect(node(root, 'dist/main.js').output).toBe(HARD_PRINTED.replace('{"id":2},', '{},'))
    },
  )

  test('writes the declaration file where the build sees it, and says that it came too late', () => {
    const root = userProject({
      ...COMPILED_APP,
      ...NEST,
      'tsconfig.json': tsconfig({}, { include: undefined }),
    })
    expect(nest(root).stderr).toContain('src/fieldtags.d.ts has changed')
    expect(existsSync(join(root, 'fieldtags.d.ts'))).toBe(false)
    expect(nest(root)).toMatchObject({ status: 0, output: '' })
    expectToRun(root)
    expect(cli(root, 'types', '--check').status).toBe(0)
  })

  test('`fieldtags types` warns of a declaration file that only the editor sees', () => {
    const root = userProject({ ...COMPILED_APP, ...NEST, 'tsconfig.json': '{}' })
    expect(cli(root, 'types', '-o', 'fieldtags.d.ts').stderr).toMatch(
      /tsconfig\.build\.json.* dts-not-included/,
    )
  })

  test('fails for a bad tag each time, leaves code that throws, and recovers', () => {
    const { files, code, place } = BAD_INPUT['an unknown role']
    const root = prepared({ ...NEST, 'tsconfig.json': tsconfig({ incremental: true }) })
    writeFiles(root, files)
    for (const { status, output } of [nest(root), nest(root)]) {
      expect(status).toBe(1)
      expect(output).toMatch(new RegExp(`${place}\\d+ ${code}`))
    }
    expect(node(root, 'dist/main.js').stderr).toContain('FIELDTAGS_UNEXPANDED')
    writeFiles(root, { 'src/employee.ts': EMPLOYEE })
    nest(root)
    expect(nest(root).status).toBe(0)
    expectToRun(root)
  })

  test('follows a new setting when no source has changed', () => {
    const root = prepared({
      ...NEST,
      'tsconfig.json': tsconfig({ incremental: true }),
      'src/employee.ts': EMPLOYEE.replace('/** @pex user:r,admin:rw */', ''),
    })
    const plugins = [{ name: 'fieldtags/typescript', options: { untagged: 'deny', dts: false } }]
    nest(root)
    expect(userOf(root)).toEqual(PRINTED.user)
    writeFiles(root, { 'nest-cli.json': JSON.stringify({ compilerOptions: { plugins } }) })
    expect(nest(root).status).toBe(0)
    expect(userOf(root)).toEqual({ full_name: 'Ada' })
  })
})

test('ts-patch compiles, and its next incremental build follows a tag', () => {
  const root = prepared({ ...shown('ts-patch'), 'src/globals.d.ts': '' })
  const build = () => run(root, command('tspc', 'ts-patch'))
  expect(build()).toMatchObject({ status: 0, output: '' })
  expectToRun(root)
  writeFiles(root, TIGHTENED)
  expect(build().status).toBe(0)
  expect(userOf(root)).toEqual({ id: 1 })
})

test("ts-loader checks the user's source, and bundles the expanded one", () => {
  const root = prepared(shown('ts-loader'))
  const { status, output } = node(root, command('webpack'))
  expect(status, output).toBe(0)
  expectToRun(root, 'dist/main.cjs')
})
