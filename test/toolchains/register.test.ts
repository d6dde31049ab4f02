import { describe, expect, test } from 'vitest'
import { APP, BAD_INPUT, PRINTED, THROWING_LINE } from '../installed/hosts/support/app.ts'
import { commands } from '../installed/hosts/support/manual.ts'
import { userProject } from '../support/installed.ts'
import { EDGES, nodeOf, shell } from './support/nodes.ts'

// Node's module hooks differ from one version to the next, so here 24 is tried as well.
const WAYS = [
  ...commands('tsx').flatMap((line) => [
    [20, line],
    [22, line],
    [24, line],
  ]),
  ...commands("Node's type stripping").flatMap((line) => [
    [22, line],
    [24, line],
  ]),
]

function expectToRun(root, major, line, file = 'main.ts') {
  const { stdout, stderr } = shell(root, nodeOf(major), `${line} fail`)
  expect(stdout, stderr).toBe(`${JSON.stringify(PRINTED)}\n`)
  expect(stderr).toMatch(new RegExp(`at .*${file}:${THROWING_LINE}:`))
}

describe.each(WAYS)('Node %i: %s', (major, line) => {
  const stripsTypes = !line.includes('tsx')
  const manifest = (type) => ({ 'package.json': JSON.stringify({ name: 'app', type }) })

  test('runs an ES module, and maps its stack', () => {
    expectToRun(userProject(APP), major, line)
  })

  test('runs a file whose package.json has no type', () => {
    expectToRun(userProject({ ...APP, ...manifest() }), major, line)
  })

  test('runs a file that is loaded by require', () => {
    const files = {
      ...APP,
      ...manifest(stripsTypes ? 'module' : 'commonjs'),
      'start.cjs': "require('./src/main.ts')",
    }
    expectToRun(userProject(files), major, line.replace('src/main.ts', 'start.cjs'))
  })

  if (!stripsTypes) {
    test('runs a .cts file that is loaded by import', () => {
      const files = {
        ...APP,
        'src/main.ts': "import './common.cts'",
        'src/common.cts': APP['src/main.ts'],
      }
      expectToRun(userProject(files), major, line, 'common.cts')
    })
  }

  test('shows a module its own real text', () => {
    const main = `import { readFileSync } from 'node:fs'
      import { ReadAll } from 'fieldtags/macro'
      console.log(typeof ReadAll, readFileSync(process.cwd() + '/src/main.ts').length)`
    const root = userProject({ 'src/main.ts': main, ...manifest() })
    expect(shell(root, nodeOf(major), line).stdout).toBe(`symbol ${main.length}\n`)
  })

  test('fails for a bad tag before anything runs, and names its place', () => {
    const { files, code, place } = BAD_INPUT['an unknown role']
    const { status, stdout, stderr } = shell(userProject({ ...APP, ...files }), nodeOf(major), line)
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' })
    expect(stderr).toMatch(new RegExp(`${place}\\d+ ${code}`))
  })
})

test.each([20, 22, 24])('loads by --require on Node %i', (major) => {
  expectToRun(userProject(APP), major, 'node --require fieldtags/register --import tsx src/main.ts')
})

// With tsx's own hooks, these two orders take different paths through Node.
describe.each(EDGES)('Node %s', (version) => {
  const common = {
    'src/main.ts': "import './cached.cjs'\nimport './common.cts'",
    'src/cached.cjs': "if (!require.cache) throw new Error('require.cache is gone')",
    'src/common.cts': APP['src/main.ts'],
  }

  test('runs an ES module and CommonJS, before and after tsx', () => {
    for (const line of commands('tsx').filter((one) => one.startsWith('node'))) {
      expectToRun(userProject(APP), version, line)
      expectToRun(userProject({ ...APP, ...common }), version, line, 'common.cts')
    }
  })

  if (['22.18', '22.21', '23.11'].includes(version) || parseInt(version) >= 24) {
    test('runs with its own type stripping, by import and by require', () => {
      const [line] = commands("Node's type stripping")
      const root = userProject({
        ...APP,
        'start.cjs': "require('./src/main.ts')",
        'nested.cjs': "require('./nested.ts')",
        'nested.ts': "import './src/main.ts'",
      })
      for (const entry of ['src/main.ts', 'start.cjs', 'nested.cjs'])
        expectToRun(root, version, line.replace('src/main.ts', entry))
    })
  }
})
