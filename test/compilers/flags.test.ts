import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { describe, expect, test } from 'vitest'
import { link } from '../installed/cache/support.ts'
import { PRINTED, THROWING_LINE } from '../installed/hosts/support/app.ts'
import { cli, node } from '../support/installed.ts'
import { COMPILED_APP, tsconfig } from '../toolchains/support/compilers.ts'
import { packageAt, projectOn } from './support/versions.ts'

const filesIn = (root) => globSync('**', { cwd: root, dot: true, ignore: 'node_modules' }).sort()
const printed = (root, file) => JSON.parse(node(root, file).stdout)

describe.each(['typescript5.4', 'typescript7.0'])("tsc's flags with %s", (version) => {
  const project = (files) => projectOn(version, { ...COMPILED_APP, ...files })
  const tsc = (root, ...flags) => node(root, join(packageAt(version), 'bin/tsc'), ...flags)

  test('give the files and the words of tsc, with paths that start at the working folder', () => {
    const root = project({
      'src/wrong.ts': 'export const wrong: string = 1\n',
      'tsconfig.json': tsconfig({ sourceMap: false }),
    })
    const flags = '--pretty -p .. --outDir ../lib -d --sourceMap --removeComments false'.split(' ')
    const ours = cli(join(root, 'src'), 'build', ...flags)
    expect(ours.stdout).toContain('Found 1 error')
    expect(printed(root, 'lib/main.js')).toEqual(PRINTED)
    expect(node(root, '--enable-source-maps', 'lib/main.js', 'fail').stderr).toContain(
      `src/main.ts:${THROWING_LINE}:`,
    )
    const written = filesIn(root)
    rmSync(join(root, 'lib'), { recursive: true })
    expect(tsc(join(root, 'src'), ...flags)).toEqual(ours)
    expect(filesIn(root)).toEqual(written)
  })

  test('--noEmit checks the types of this build, and writes only the declaration file', () => {
    const root = project({
      'src/main.ts': `${COMPILED_APP['src/main.ts']}Employees.extract(ada, 'user').income\n`,
    })
    const before = filesIn(root)
    expect(cli(root, 'build', '--noEmit').stdout).toContain('TS2339')
    expect(filesIn(root)).toEqual([...before, 'src/fieldtags.d.ts'].sort())
  })

  test('a tsconfig in a folder of its own gets the declaration file among its sources', () => {
    const root = project({
      'build/tsconfig.build.json': '{ "extends": "../tsconfig.json", "include": ["../src"] }',
    })
    const before = filesIn(root)
    const { status, output } = cli(root, 'build', '-p', 'build/tsconfig.build.json', '--noEmit')
    expect([status, output]).toEqual([0, ''])
    expect(filesIn(root)).toEqual([...before, 'src/fieldtags.d.ts'].sort())
  })

  test('without outDir, each output lies beside its source, and has no map unless asked', () => {
    const root = project({
      'tsconfig.json': tsconfig({ outDir: undefined, sourceMap: false, jsx: 'preserve' }),
      'src/view.tsx': `import { structTags } from 'fieldtags/macro'
        export const tags = structTags<{ id: number }>()`,
    })
    const made = ['employee.js', 'fieldtags.d.ts', 'main.js', 'view.jsx']
    const expected = [...filesIn(root), ...made.map((name) => `src/${name}`)].sort()
    expect(cli(root, 'build')).toMatchObject({ status: 0, output: '' })
    expect(filesIn(root)).toEqual(expected)
    expect(printed(root, 'src/main.js')).toEqual(PRINTED)
    expect(readFileSync(join(root, 'src/view.jsx'), 'utf8')).not.toMatch(/fieldtags\/|sourceMap/)
  })

  test('-b builds each project after those that it refers to', () => {
    const root = project({
      'models/tsconfig.json': tsconfig({ composite: true }),
      'models/src/employee.ts': COMPILED_APP['src/employee.ts'],
      'src/employee.ts': "export type { Employee } from '../models/src/employee.js'",
      'app.json': tsconfig({}, { references: [{ path: 'models' }] }),
      'tools.json': tsconfig({ rootDir: '.', noEmit: true }, { include: ['tool.ts'] }),
      'tool.ts': 'export {}',
      'tsconfig.json': JSON.stringify({
        files: [],
        references: [{ path: 'app.json' }, { path: 'tools.json' }],
      }),
    })
    expect(cli(root, 'build', '-b', '--force', '--pretty')).toMatchObject({ status: 0, output: '' })
    expect(printed(root, 'dist/main.js')).toEqual(PRINTED)
    expect(readFileSync(join(root, 'src/fieldtags.d.ts'), 'utf8')).toContain('income')
    expect(cli(root, 'build', '-b', '--clean').status).toBe(0)
    expect(existsSync(join(root, 'dist/main.js'))).toBe(false)
  })

  test('an unknown one is wrong usage', () => {
    const { status, stderr } = cli(project(), 'build', '--outDirr', 'lib')
    expect([status, stderr]).toEqual([2, expect.stringContaining("compiler option '--outDirr'")])
  })
})

test('flags that would strip the tags from the declarations stop the build', () => {
  const root = projectOn('typescript7.0', COMPILED_APP)
  const { status, stderr } = cli(root, 'build', '--declaration', '--removeComments')
  expect([status, stderr]).toEqual([1, expect.stringContaining('lost-tag')])
})

test('where `typescript` only wraps version 6, the compiler is the one that has `tsc`', () => {
  const manifest = { devDependencies: { '@typescript/native': 'npm:typescript@~7.0.2' } }
  const root = projectOn('typescript-wrapper', { 'package.json': JSON.stringify(manifest) })
  expect(cli(root, 'build', '--version').stdout).toMatch(/^Version 6\./)
  link(join(root, 'node_modules/@typescript/native'), packageAt('typescript7.0'))
  expect(cli(root, 'build', '--version').stdout).toMatch(/^Version 7\.0\./)
})
