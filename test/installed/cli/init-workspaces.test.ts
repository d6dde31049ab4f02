import { planInit } from '@fieldtags/cli/init/index'
import { expect, test } from 'vitest'
import { scratch } from '../../support/scratch.ts'
import { init, manifest } from './init-project.ts'

const MEMBERS = {
  'tsconfig.json': '{}',
  'apps/api/package.json': manifest({ scripts: { dev: 'tsx a.ts' } }),
  'apps/old/package.json': manifest(),
  'libs/models/package.json': manifest(),
  'libs/models/tsconfig.json': '{}',
}
const PATTERNS = ['apps/*', '!apps/old', 'libs/**']
const SHARED = { dependencies: { '@nestjs/core': '12', next: '16' } }
const ROOT = { 'package.json': manifest({ workspaces: PATTERNS }) }

test.each([
  ['npx', { workspaces: PATTERNS }, { 'package-lock.json': '{}' }],
  ['yarn', { workspaces: { packages: PATTERNS } }, { 'yarn.lock': '' }],
  ['npx', {}, { 'lerna.json': JSON.stringify({ packages: PATTERNS }), 'package-lock.json': '{}' }],
  ['pnpm exec', {}, { 'pnpm-workspace.yaml': `packages: ${JSON.stringify(PATTERNS)}\n` }],
  [
    'pnpm exec',
    {},
    {
      'pnpm-workspace.yaml':
        'packages: # all\r\n  - apps/*\r\n\r\n  # why\r\n  - \'!apps/old\'\r\n  - "libs/**"\r\nother:\r\n  - apps/old\r\n',
    },
  ],
])('the root of a workspace lists its packages, for %s with %j %j', async (exec, fields, files) => {
  const root = manifest({ ...SHARED, ...fields })
  const { changed, steps } = await init({ 'package.json': root, ...MEMBERS, ...files })
  expect(changed).toEqual([])
  expect(steps).toBe(
    `Run "${exec} fieldtags init" in each package that will hold tags or macros:\napps/api\nlibs/models`,
  )
})

test('a root with sources of its own is set up too', async () => {
  const root = manifest({ workspaces: PATTERNS, scripts: { dev: 'tsx src/a.ts' } })
  const { manifest: after, steps } = await init({
    'package.json': root,
    'src/a.ts': '',
    ...MEMBERS,
  })
  expect(after.fieldtags.strict).toBe(true)
  expect(steps).toContain('apps/api')
})

test("a package that others compile gets the settings and the workspace's roles, and no build", async () => {
  const api = { 'apps/api/package.json': manifest({ fieldtags: { roles: ['staff'] } }) }
  const { after, steps } = await init({ ...ROOT, ...MEMBERS, ...api }, 'libs/models')
  expect(JSON.parse(after['libs/models/package.json'])).toEqual({
    type: 'module',
    fieldtags: { untagged: 'error', strict: true, roles: ['staff'], unfiltered: 'error' },
  })
  expect(steps).toBe('')
})

test('a package keeps its settings while one that depends on it has tags', async () => {
  const files = {
    ...ROOT,
    ...MEMBERS,
    'libs/models/package.json': manifest({ name: 'models' }),
    'apps/api/package.json': manifest({ dependencies: { models: '*' } }),
    'apps/api/a.ts': 'interface A extends Base { /** @pex a:r */ b: 1 }',
  }
  const { changed, notes } = await init(files, 'libs/models')
  expect(changed).toEqual(['fieldtags.d.ts'])
  expect(notes).toContain('Left untagged unset, because ../../apps/api/a.ts has a permission tag')
})

test("the root's Prettier leaves a member's declaration file alone", async () => {
  const { after } = await init({ ...ROOT, ...MEMBERS, '.prettierrc': '{}' }, 'libs/models')
  expect(after['.prettierignore']).toBe('fieldtags.d.ts\n')
})

test.each(['vitest', 'vitest --config ../../vitest.config.js'])(
  "for %s, the root's config is neither hidden nor edited",
  async (script) => {
    const files = {
      'vitest.config.js': 'export default {}',
      'apps/api/package.json': manifest({ scripts: { test: script } }),
    }
    const { changed, steps } = await init({ ...ROOT, ...MEMBERS, ...files }, 'apps/api')
    expect(changed).toEqual(['package.json'])
    expect(steps).toMatch(/^\.\.\/\.\.\/vitest.config.js: Import fieldtags/)
  },
)

test("an Nx project that is no Nest app gets none of Nest's files, and its compiler is listed", async () => {
  const files = {
    'package.json': manifest(SHARED),
    'nx.json': '{}',
    'libs/a/project.json': JSON.stringify({ targets: { build: { executor: '@nx/js:tsc' } } }),
    'libs/a/src/index.ts': '',
  }
  const { changed, steps } = await init(files, 'libs/a')
  expect(changed).toEqual(['../../package.json'])
  expect(steps).toContain('The Nx target "build" compiles with @nx/js:tsc')
})

test.each([
  ['npm install --save-dev', {}, 'package-lock.json'],
  ['pnpm add --save-dev', {}, 'pnpm-lock.yaml'],
  ['yarn add --dev', {}, 'yarn.lock'],
  ['bun add --dev', {}, 'bun.lock'],
  ['pnpm add --save-dev', { packageManager: 'pnpm@10.0.0' }, 'package-lock.json'],
])('the advice is %s, for %j and %s', async (command, fields, lock) => {
  const root = scratch({
    ...MEMBERS,
    'package.json': manifest({ workspaces: PATTERNS, ...fields }),
    [lock]: '',
  })
  const { steps } = await planInit(`${root}/apps/api`)
  expect([...steps]).toEqual([expect.stringContaining(`: ${command} fieldtags@`)])
})
