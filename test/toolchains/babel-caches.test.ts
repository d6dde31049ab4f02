import { describe, expect, onTestFinished, test } from 'vitest'
import { APP, PRINTED, THROWING_LINE } from '../installed/hosts/support/app.ts'
import { background, PATIENCE } from '../installed/hosts/support/background.ts'
import { command, compilerScript } from '../installed/hosts/support/hosts.ts'
import { edited, samples } from '../installed/hosts/support/manual.ts'
import { model, OPEN, staleProject, TIGHT } from '../installed/hosts/support/stale-project.ts'
import { restarting, testNeverStale, watching } from '../installed/hosts/support/stale.ts'
import { exec, userProject } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import { NODES } from './support/nodes.ts'

const JEST = {
  ...samples('Jest'),
  'jest.config.json': '{ "cacheDirectory": "<rootDir>/.cache", "watchman": false }',
  'src/seen.test.ts': `import seen from './seen'
    test('prints', () => void process.stdout.write(seen + '\\n'))`,
}

const BABEL_LOADER = {
  ...samples('Babel'),
  ...edited(
    edited(samples('webpack'), /plugins: .*/, ''),
    /loader: 'esbuild-loader'.*?\}/,
    "loader: 'babel-loader', options: { cacheDirectory: '.cache' }",
  ),
  'compile.js': compilerScript('webpack', 'webpack', { mode: 'development' }),
}

const CACHES = [
  ["Jest's cache", JEST, restarting([command('jest')])],
  ["babel-loader's cache", BABEL_LOADER, restarting(['compile.js'], 'dist/main.cjs')],
]

test.each(Object.entries(NODES))('Jest runs macros on Node %s, with right lines', (_, node) => {
  const root = userProject({
    ...APP,
    ...JEST,
    'src/seen.test.ts': `test('runs', () => {
      console.log = (text) => process.stdout.write(text)
      process.argv.push('fail')
      require('./main')
    })`,
  })
  const { stdout, stderr } = exec(root, node, [command('jest')])
  expect(JSON.parse(stdout)).toEqual(PRINTED)
  expect(stderr).toContain(`src/main.ts:${THROWING_LINE}:`)
})

describe.each(CACHES)('%s', (_, files, start) => {
  testNeverStale({ files, start, declarations: false })

  test('keeps an old rule without the key, as the warning says', () => {
    const root = staleProject(
      edited(edited(files, /\[fieldtags, .*?\]/, 'fieldtags'), /\(api\) => (?=\(\{)/, ''),
    )
    const { look } = start(root)
    expect(look()).toContain('uncached-types')
    writeFiles(root, { 'src/models/type-only.ts': model('boss') })
    expect(look()).toContain(`"typeOnly":"${OPEN}"`)
  })
})

describe("babel-loader's cache in watch mode", () => {
  test('follows a tag', async () => {
    const root = staleProject(BABEL_LOADER)
    const { running, look } = watching(['compile.js', '--watch'], 'dist/main.cjs')(root)
    onTestFinished(() => running.stop())
    await running.printed(/compiled/)
    expect(look()).toContain(`"typeOnly":"${OPEN}"`)
    writeFiles(root, { 'src/models/type-only.ts': model('boss') })
    await expect.poll(look, PATIENCE).toContain(`"typeOnly":"${TIGHT}"`)
  })
})

describe("Jest's watch mode", () => {
  test('follows a tag', async () => {
    const root = staleProject(JEST)
    const running = background(root, [command('jest'), '--watchAll'])
    onTestFinished(() => running.stop())
    await running.printed(new RegExp(`"typeOnly":"${OPEN}"[^]*Ran all test suites`))
    writeFiles(root, { 'src/models/type-only.ts': model('boss') })
    await expect.poll(() => running.output, PATIENCE).toContain(`"typeOnly":"${TIGHT}"`)
  })
})
