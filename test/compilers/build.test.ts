import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { BAD_INPUT, PRINTED, THROWING_LINE } from '../installed/hosts/support/app.ts'
import { edited } from '../installed/hosts/support/manual.ts'
import { cli, node } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import {
  COMPILED_APP,
  HARD_APP,
  HARD_OPTIONS,
  HARD_PRINTED,
  tsconfig,
} from '../toolchains/support/compilers.ts'
import { packageAt, projectOn } from './support/versions.ts'

const read = (root, name) => readFileSync(join(root, name), 'utf8')
const TIGHTENED = edited(
  { 'src/employee.ts': COMPILED_APP['src/employee.ts'] },
  'user:r,admin:rw @',
  'admin:rw @',
)

describe.each(['typescript5.4', 'typescript5.8', 'typescript', 'typescript7.0', 'typescript7'])(
  'fieldtags build with %s',
  (version) => {
    const project = (files) => projectOn(version, { ...COMPILED_APP, ...files })
    const tsc = (root) => node(root, join(packageAt(version), 'bin/tsc'))
    const expectToRun = (root) => {
      const { stdout, stderr } = node(root, '--enable-source-maps', 'dist/main.js', 'fail')
      expect(stdout, stderr).toBe(`${JSON.stringify(PRINTED)}\n`)
      expect(stderr).toMatch(new RegExp(`at .*src/main\\.ts:${THROWING_LINE}:`))
    }

    test("gives tsc's errors, status and declarations, and maps that lead to the source", () => {
      const root = project({
        'tsconfig.json': tsconfig({ declaration: true, declarationMap: true, inlineSources: true }),
        'src/main.ts': `${COMPILED_APP['src/main.ts']}export const wrong: string = Employees.extract(ada, 'user').id\n`,
      })
      const declarations = () => [read(root, 'dist/main.d.ts'), read(root, 'dist/main.d.ts.map')]
      const ours = cli(root, 'build')
      expect(ours.stdout).toContain(`src/main.ts(${THROWING_LINE + 1},14): error TS2322`)
      expectToRun(root)
      expect(read(root, 'dist/main.js')).not.toContain('fieldtags/macro')
      expect(JSON.parse(read(root, 'dist/main.js.map'))).toMatchObject({
        sources: ['../src/main.ts'],
        sourcesContent: [read(root, 'src/main.ts')],
      })
      const written = declarations()
      expect(tsc(root)).toEqual(ours)
      expect(declarations()).toEqual(written)
    })

    test('keeps imports and decorator metadata in lowered CommonJS', () => {
      const root = project({ ...HARD_APP, 'tsconfig.json': tsconfig(HARD_OPTIONS) })
      expect(cli(root, 'build')).toMatchObject({ status: 0, output: '' })
      expect(node(root, 'dist/main.js').output).toBe(HARD_PRINTED)
    })

    test('a composite project keeps neither what tsc wrote nor an old rule', () => {
      const root = project({
        'tsconfig.json': tsconfig({ composite: true, sourceMap: false, inlineSourceMap: true }),
      })
      cli(root, 'types')
      expect(tsc(root).status).toBe(0)
      expect(cli(root, 'build').status).toBe(0)
      expectToRun(root)
      const { mtimeMs } = statSync(join(root, 'dist/main.js'))
      cli(root, 'build')
      expect(statSync(join(root, 'dist/main.js')).mtimeMs).toBe(mtimeMs)
      writeFiles(root, TIGHTENED)
      expect(cli(root, 'build').status).toBe(0)
      expect(JSON.parse(node(root, 'dist/main.js').stdout).user).toEqual({ id: 1 })
    })

    test('emits nothing under noEmitOnError, where the types of this build find an error', () => {
      const root = project({
        'tsconfig.json': tsconfig({ noEmitOnError: true }),
        'src/main.ts': `${COMPILED_APP['src/main.ts']}Employees.extract(ada, 'user').income\n`,
      })
      expect(cli(root, 'build')).toMatchObject({
        status: 1,
        stdout: expect.stringContaining('TS2339'),
      })
      expect(existsSync(join(root, 'dist'))).toBe(false)
    })

    test('follows a tag in a referenced project', () => {
      const root = project({
        'models/tsconfig.json': tsconfig({ composite: true }),
        'models/src/employee.ts': COMPILED_APP['src/employee.ts'],
        'models/src/tags.ts': `import { structTags } from 'fieldtags/macro'
        export const tags = structTags<{ id: number }>()`,
        'src/tags.ts': "export { tags } from '../models/src/tags.js'",
        'src/employee.ts': "export type { Employee } from '../models/src/employee.js'",
        'tsconfig.json': tsconfig({ incremental: true }, { references: [{ path: 'models' }] }),
      })
      const user = () => {
        for (const folder of ['models', '.'])
          expect(cli(root, 'build', '-p', folder)).toMatchObject({ status: 0 })
        return JSON.parse(node(root, 'dist/main.js').stdout).user
      }
      expect(user()).toEqual(PRINTED.user)
      expect(node(root, 'models/dist/tags.js')).toMatchObject({ status: 0 })
      expect(
        readdirSync(join(root, 'dist')).filter((name) => !/\.js(?:\.map)?$/.test(name)),
      ).toEqual([])
      writeFiles(root, { 'models/src/employee.ts': TIGHTENED['src/employee.ts'] })
      expect(user()).toEqual({ id: 1 })
    })
  },
)

test('an error in a tag is named with its place, and nothing is emitted', () => {
  const { files, code, place } = BAD_INPUT['an unknown role']
  const root = projectOn('typescript', { ...COMPILED_APP, ...files })
  const { status, stderr } = cli(root, 'build')
  expect(status).toBe(1)
  expect(stderr).toMatch(new RegExp(`${place}\\d+ ${code}`))
  expect(existsSync(join(root, 'dist'))).toBe(false)
})

test.each([
  ['a tsconfig that is not there', {}, ['-p', 'nowhere'], '"nowhere" is no tsconfig'],
  [
    'a tsconfig that only lists references',
    {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "app.json" }] }',
      'app.json': tsconfig(),
    },
    [],
    'fieldtags build -p app.json',
  ],
  ['a source on the command line', {}, ['src/main.ts'], 'List src/main.ts in a tsconfig'],
  ['flags in a file', {}, ['@flags.txt'], 'Write them out'],
  [
    'projects that refer to each other',
    { 'tsconfig.json': tsconfig({}, { references: [{ path: '.' }] }) },
    ['-b'],
    'tsconfig.json → tsconfig.json',
  ],
  ['ES5', { 'tsconfig.json': tsconfig({ target: 'es5' }) }, [], 'ES2015 or later'],
])('refuses %s', (_, files, flags, message) => {
  const root = projectOn('typescript', { ...COMPILED_APP, ...files })
  const { status, stderr } = cli(root, 'build', ...flags)
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) })
  expect(existsSync(join(root, 'dist'))).toBe(false)
})
