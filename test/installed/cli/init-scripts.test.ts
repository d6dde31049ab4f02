import { expect, test } from 'vitest'
import { edited, init, manifest, without } from './init-project.ts'

const HOOK = '« --import fieldtags/register»'

const run = (scripts, files = {}, fields = {}) =>
  init({ 'package.json': manifest({ scripts, ...fields }), ...files })

test.each([
  ['prisma generate && «fieldtags types && »CI=1 npx tsc -b && vite build'],
  ['«fieldtags types && »vue-tsc -b && tsc --noEmit && vite build'],
  ['«fieldtags types && »concurrently "tsc -w --noEmit" vite'],
  ['concurrently -n tsc "echo a"'],
  ['echo "a && tsc" && vite build'],
  ['«fieldtags types && »next build'],
  [`tsx watch${HOOK} src/main.ts`],
  [`tsx${HOOK} a.ts && node${HOOK} --import tsx b.ts`],
  [`dotenv -e .env -- tsx${HOOK} a.ts`],
  [`npm run with:env -- tsx${HOOK} a.ts`],
  [`nodemon --exec 'tsx${HOOK} a.ts'`],
  [`nodemon --exec «"»tsx${HOOK}«"» a.ts`],
  [`concurrently -k "vite" "tsx watch${HOOK} a.ts"`],
  ['node -r @swc-node/register a.ts'],
  ['node dist/main.js'],
])('the script %s', async (sample) => {
  const scripts = { go: without(sample), 'with:env': 'dotenv -e .env --' }
  const { manifest: after, steps } = await run(scripts, { 'vite.config.js': 'export default {}' })
  expect(after.scripts.go).toBe(edited(sample))
  expect(steps).toBe('')
})

const TSCONFIGS = {
  'tsconfig.json': '{}',
  'checks.json': '{ "compilerOptions": { "noEmit": true } }',
  'all.json': '{ "files": [], "references": [{ "path": "checks.json" }, { "path": "." }] }',
  'all-checks.json': '{ "files": [], "references": [{ "path": "checks.json" }] }',
}

test.each([
  'rm -rf dist && tsc -p . -w',
  'tsc --pretty --outDir lib',
  'tsc -p checks.json --noEmit false',
  'tsc -b all.json',
  'yarn run tsc',
  'yarn -s tsc',
  'pnpm exec tsc',
  'npm exec -- tsc',
  'bun run tsc',
  'cross-env A=1 npx --no-install tsc',
  'concurrently "tsc -w" "node --watch dist/main.js"',
])('%s compiles with fieldtags build', async (go) => {
  const { manifest: after, steps } = await run({ go }, TSCONFIGS)
  expect(after.scripts).toEqual({ go: go.replace('tsc', 'fieldtags build') })
  expect(steps).toBe('')
})

test.each([
  'tsc --noEmit',
  'tsc -p checks.json',
  'tsc -b all-checks.json',
  'tsc --emitDeclarationOnly',
])('%s only checks, and stays', async (build) => {
  const { manifest: after } = await run({ build, test: 'vitest' }, TSCONFIGS)
  expect(after.scripts.build).toBe(`fieldtags types && ${build}`)
})

test('a call of the script "tsc" is no call of the compiler', async () => {
  const { manifest: after } = await run({ tsc: 'tsc', build: 'yarn tsc --pretty' }, TSCONFIGS)
  expect(after.scripts).toEqual({ tsc: 'fieldtags build', build: 'yarn tsc --pretty' })
})

test.each([
  ['cd x && tsc', 'changes the folder'],
  ['tsc src/main.ts', 'passes src/main.ts'],
  ['tsc @flags.txt', 'passes @flags.txt'],
  ['tsc -p all.json', 'only lists references'],
  ['tsc -p generated.json', "generated.json can't be read"],
  ['npx -p typescript@5 tsc', 'comes from another package'],
  ['node node_modules/typescript/bin/tsc', 'node runs it'],
  ['tsc-watch --compiler ts-patch/compiler', 'compiles with ts-patch/compiler'],
])('%s keeps its compiler, and is listed', async (build, reason) => {
  const { manifest: after, steps } = await run({ build }, TSCONFIGS)
  expect(after.scripts.build.replace('fieldtags types && ', '')).toBe(build)
  expect(steps).toMatch(new RegExp(`In the script "build".*\nNot done, because .*${reason}`))
})

test('tsc stays where TypeScript is too old for fieldtags build', async () => {
  const old = { 'node_modules/typescript/package.json': '{ "version": "5.3.3" }' }
  const { manifest: after, steps } = await run({ build: 'tsc' }, { ...TSCONFIGS, ...old })
  expect(after.scripts.build).toBe('fieldtags types && tsc')
  expect(steps).toContain('TypeScript 5.3 is too old')
})

test("a script doesn't get fieldtags types while that fails", async () => {
  const broken = "import { permissions } from 'fieldtags/macro'\npermissions<Missing>()"
  const scripts = { build: 'tsc --noEmit && vite build' }
  const { manifest: after, steps } = await run(scripts, { ...TSCONFIGS, 'a.ts': broken })
  expect(after.scripts).toEqual(scripts)
  expect(steps).toContain('Mend the errors that "npx fieldtags types" reports.')
})

test.each([
  ['astro build', "'fieldtags/vite' to the config of astro"],
  ['swc src -d dist', 'swc expands no macros'],
  ['tsnd --respawn a.ts', 'ts-node-dev would keep an old rule'],
  ['ts-node --esm a.ts', 'Run "node --loader ts-node/esm"'],
  ['mocha --import tsx', 'add --import fieldtags/register where it loads tsx'],
  ["NODE_OPTIONS='--import tsx' playwright test", 'add --import fieldtags/register'],
  ['tsdown --no-config', 'without --no-config'],
])('%s is left as it is, and listed', async (build, step) => {
  const { manifest: after, steps } = await run({ build })
  expect(after.scripts).toEqual({ build })
  expect(steps).toContain(step)
})

test("Next.js 14's Turbopack, which a rule would break, gets none and is listed", async () => {
  const { after, steps } = await run(
    { dev: 'next dev --turbo' },
    { 'node_modules/next/package.json': '{ "version": "14.2.0" }' },
  )
  expect(after['next.config.mjs']).toContain('config.module.rules.push')
  expect(after['next.config.mjs']).not.toContain('turbo')
  expect(steps).toContain('Run "next dev" without --turbo')
})

test.each([
  ['ts-node scripts/a.ts', 'scripts/tsconfig.json'],
  ['ts-node -r dotenv/config scripts/a', 'scripts/tsconfig.json'],
  ['ts-node -P other.json scripts/a.ts', 'other.json'],
  ['TS_NODE_PROJECT=other.json mocha -r ts-node/register', 'other.json'],
  ['node -r ts-node/register scripts/a.ts', 'tsconfig.json'],
  ['typeorm-ts-node-commonjs migration:run', 'tsconfig.json'],
  ['nodemon a.ts', 'tsconfig.json'],
])('for %s, the entry goes into %s', async (build, name) => {
  const files = { 'tsconfig.json': '{}', 'other.json': '{}', 'scripts/tsconfig.json': '{}' }
  const { after, manifest: result } = await run({ build }, { ...files, 'scripts/a.ts': '' })
  expect(Object.keys(files).filter((one) => after[one].includes('fieldtags/ts-node'))).toEqual([
    name,
  ])
  expect(result.scripts).toEqual({ build })
})

test("ts-node's inherited list is not replaced", async () => {
  const tsconfig = '{ "extends": "./base.json" }'
  const files = { 'tsconfig.json': tsconfig, 'base.json': '{ "ts-node": { "require": ["a"] } }' }
  const { after, steps } = await run({ build: 'ts-node a.ts' }, files)
  expect(after['tsconfig.json']).toBe(tsconfig)
  expect(steps).toContain('inherits that list')
})

test.each([
  [{ start: 'tsx a.ts' }, {}, true],
  [{ start: 'npm run serve', serve: 'tsx a.ts' }, {}, true],
  [{ start: 'ts-node a.ts' }, {}, true],
  [{ start: 'node dist/a.js', dev: 'tsx a.ts' }, {}, false],
  [{ start: 'tsx a.ts' }, { dependencies: { fieldtags: '*' } }, false],
])(
  'init says whether %j needs the package in production, with %j',
  async (scripts, fields, needs) => {
    const { notes } = await run(scripts, { 'tsconfig.json': '{}', 'pnpm-lock.yaml': '' }, fields)
    expect(/"start" now needs fieldtags.*"pnpm install"/.test(notes)).toBe(needs)
  },
)
