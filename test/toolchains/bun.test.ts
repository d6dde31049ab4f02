import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { APP, BAD_INPUT, PRINTED, THROWING_LINE } from '../installed/hosts/support/app.ts'
import { copiesIn, ROUTES } from '../installed/hosts/support/sharing.ts'
import { exec, node, userProject } from '../support/installed.ts'
import { installed, shown } from './support/compilers.ts'

const bun = (root, ...args) =>
  exec(root, installed('@oven/bun-linux-x64/bin/bun'), ['--no-install', ...args], {
    DO_NOT_TRACK: '1',
  })
const project = (files) => userProject({ ...APP, ...shown('Bun'), ...files })

function expectToHaveRun({ stdout, stderr }) {
  expect(stdout, stderr).toBe(`${JSON.stringify(PRINTED)}\n`)
  expect(stderr).toMatch(new RegExp(`at .*main\\.ts:${THROWING_LINE}:`))
}

test('the preload runs a source, and its lines stay', () => {
  expectToHaveRun(bun(project(), 'src/main.ts', 'fail'))
})

test('the preload serves bun test', () => {
  const spec = "import { test } from 'bun:test'\ntest('loads', () => import('./main.ts'))"
  const { status, output } = bun(project({ 'src/main.test.ts': spec }), 'test')
  expect(status, output).toBe(0)
  expect(output).toContain(JSON.stringify(PRINTED))
})

test('the preload leaves other files as they are, CommonJS too', () => {
  const root = project({
    'start.ts': `import a from './a.cjs'
      import b from './b.js'
      import c from 'c'
      import d from './d.ts'
      import text from './src/employee.ts' with { type: 'text' }
      console.log(a, b, c, d, require('./e.cts'), text.length > 0)`,
    'a.cjs': 'module.exports = 1',
    'b.js': 'module.exports = 2',
    'node_modules/c/index.js': 'module.exports = 3',
    'd.ts': 'module.exports = 4 as number',
    'e.cts': 'module.exports = 5 as number',
  })
  expect(bun(root, 'start.ts').output).toBe('1 2 3 4 5 true\n')
})

test('a preload of your own gives options', () => {
  const root = project({
    'bunfig.toml': 'preload = ["./preload.ts"]',
    'preload.ts':
      "import fieldtags from 'fieldtags/bun'\nBun.plugin(fieldtags({ untagged: 'deny' }))",
    'src/employee.ts': APP['src/employee.ts'].replace('/** @pex user:r,admin:rw */', ''),
  })
  expect(JSON.parse(bun(root, 'src/main.ts').stdout).user).toEqual({ full_name: 'Ada' })
})

test('Bun.build makes a bundle with a right map, and writes the declaration file', () => {
  const root = project({ 'bunfig.toml': '' })
  expect(bun(root, 'build.js')).toMatchObject({ status: 0, output: '' })
  expectToHaveRun(node(root, '--enable-source-maps', 'dist/main.js', 'fail'))
  expect(existsSync(join(root, 'src/fieldtags.d.ts'))).toBe(true)
})

test('Bun.build puts the code of types that many files reach into the bundle once', () => {
  const root = project({ 'bunfig.toml': '', ...ROUTES })
  expect(bun(root, 'build.js')).toMatchObject({ status: 0, output: '' })
  expect(copiesIn(root, 'dist/main.js')).toEqual([1, 1])
})

test.each(['src/main.ts', 'build.js'])(
  'bun %s fails for a bad tag, and names its place',
  (entry) => {
    const { files, code, place } = BAD_INPUT['an unknown role']
    const { status, stdout, stderr } = bun(project(files), entry)
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' })
    expect(stderr).toMatch(new RegExp(`${place}\\d+ ${code}`))
  },
)
