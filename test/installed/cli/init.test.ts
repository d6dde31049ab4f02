import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { planInit } from '@fieldtags/cli/init/index'
import { globSync } from 'tinyglobby'
import { describe, expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'

const manifest = (rest = {}) => JSON.stringify({ type: 'module', ...rest }, null, 2)
const filesOf = (root) =>
  Object.fromEntries(
    globSync('**', { cwd: root, dot: true }).map((name) => [
      name,
      readFileSync(join(root, name), 'utf8'),
    ]),
  )

/** Runs twice, since the second run must change nothing, whatever the first one met. */
async function init(files) {
  const root = userProject(files)
  const first = await planInit(root)
  first.save()
  expect([...(await planInit(root)).changes.keys()]).toEqual([])
  const after = filesOf(root)
  return { after, steps: [...first.steps].join('\n'), manifest: JSON.parse(after['package.json']) }
}

/** In a sample, «…» is what init inserts. */
const without = (sample) => sample.replace(/«[^»]*»/g, '')
const edited = (sample) => sample.replace(/[«»]/g, '')

const VITE = "«import fieldtags from 'fieldtags/vite'\n\n»"
const JEST = "['fieldtags/jest', { transformer: 'ts-jest' }]"
const NEXT_RULE = `'*.{ts,tsx,js,jsx}': { condition: { all: [{ not: 'foreign' }, { content: /fieldtags\\/macro/ }] }, loaders: ['fieldtags/loader'] }`

const EDITS = [
  [
    'a list with comments',
    'vite.config.ts',
    `// Grüße 😀\nimport a from "a"; // why\n«import fieldtags from "fieldtags/vite";\n»\nexport default defineConfig({\n\tplugins: [\n\t\ta()«,» // one, two]\n\t\t/* b(), */\n«\t\tfieldtags()\n»\t]\n});\n`,
  ],
  [
    'an empty config',
    'vite.config.js',
    `${VITE}export default {«\n  plugins: [fieldtags()],\n»}\n`,
  ],
  [
    'a pragma and a type',
    'vite.config.js',
    `// @ts-check\n${VITE}/** @type {X} */\nexport default { base: '/'«, plugins: [fieldtags()]» }\n`,
  ],
  [
    'a constant',
    'vite.config.ts',
    `${VITE}const plugins = [(a)«, fieldtags()»]\nconst config = { ...base, plugins } satisfies X\nexport default config\n`,
  ],
  [
    'each result of a function',
    'vite.config.ts',
    `${VITE}export default defineConfig(({ mode }) => {\n  const f = () => { return 1 }\n  if (mode) return { plugins: [«fieldtags()»] }\n  return { plugins: [a && b«, fieldtags()»].filter(Boolean) }\n})\n`,
  ],
  [
    'a comment that names the plugin',
    'vitest.config.ts',
    `${VITE}export default { plugins: [«fieldtags()»] } // 'fieldtags/vite'\n`,
  ],
  [
    'a merged Vite config',
    'vitest.config.ts',
    `import base from './vite.config'\nexport default mergeConfig(base, defineConfig({}))\n`,
  ],
  [
    'CommonJS',
    'webpack.config.cjs',
    `'use strict';\nconst path = require('path');\n«const fieldtags = require('fieldtags/webpack');\n»module.exports = [{ plugins: [«fieldtags()»] }, { plugins: [new A()«, fieldtags()»] }];\n`,
  ],
  [
    'Rspack',
    'rspack.config.js',
    `«import fieldtags from 'fieldtags/rspack'\n\n»export default { plugins: [«fieldtags()»] }\n`,
  ],
  [
    'Rolldown',
    'rolldown.config.js',
    `«import fieldtags from 'fieldtags/rolldown'\n\n»export default { plugins: [«fieldtags()»] }\n`,
  ],
  [
    'Rollup',
    'rollup.config.js',
    `«import fieldtags from 'fieldtags/rollup'\n\n»export default {\n  plugins: [ // first\n«    fieldtags(),\n»    a(),\n  ],\n}\n`,
  ],
  [
    'an esbuild script',
    'build.mjs',
    `#!/usr/bin/env node\nimport * as esbuild from 'esbuild'\n«import fieldtags from 'fieldtags/esbuild'\n»await esbuild.build({ plugins: [«fieldtags(), »a] })\n`,
  ],
  [
    'a Bun script',
    'build.ts',
    `«import fieldtags from 'fieldtags/bun'\n\n»await Bun.build({ outdir: 'dist'«, plugins: [fieldtags()]» })\n`,
  ],
  [
    'Next.js',
    'next.config.ts',
    `const config: NextConfig = { turbopack: { root: '.'«, rules: { ${NEXT_RULE} }» } }\nexport default withMdx(config)\n`,
    { dependencies: { next: '^16.1.0' } },
  ],
  [
    "a transformer's options",
    'jest.config.js',
    `export default { transform: { css: 'other', ts: [«'fieldtags/jest', { transformer: »'@swc/jest', /* why */ «options: »{ a: 1 }« }»] } }\n`,
  ],
  [
    "Jest's config in JSON",
    'jest.config.json',
    `{ "transform": { "ts": «["fieldtags/jest", { "transformer": »"ts-jest"« }]» } }`,
  ],
  [
    "ts-jest's preset",
    'jest.config.js',
    `export default { preset: 'ts-jest'«, transform: { '^.+\\\\.tsx?$': ${JEST} }» }\n`,
  ],
  [
    "ts-jest's own scaffold",
    'jest.config.js',
    `const base = createDefaultPreset().transform\nexport default { transform: { «'\\\\.tsx?$': ${JEST}, »...base } }\n`,
  ],
  [
    'no preload',
    'bunfig.toml',
    `«preload = ["fieldtags/bun"]\n»# mine\n[install]\npreload = 1\n«\n[test]\npreload = ["fieldtags/bun"]\n»`,
    { scripts: { test: 'bun test' } },
  ],
  [
    'other preloads',
    'bunfig.toml',
    `preload = «["fieldtags/bun", »'./a.ts'«]» # mine\n[test] # too\npreload = [\n«  "fieldtags/bun",\n»  "./b.ts", # "fieldtags/bun"]\n]\n`,
    { scripts: { start: 'bun run main.ts' } },
  ],
]

describe.each([
  ['as it is', (text) => text],
  ['with CRLF and a BOM', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
])('a file %s', (_, dress) => {
  test.each(EDITS)('only gains text, for %s', async (...[, name, sample, fields]) => {
    const { after, steps } = await init({
      'package.json': manifest(fields),
      [name]: dress(without(sample)),
    })
    expect(after[name]).toBe(dress(edited(sample)))
    expect(steps).toBe('')
  })
})

test.each([
  ['vite.config.ts', 'export default make()', 'not a plain object literal (line 1)'],
  ['vite.config.ts', 'export default { plugins: [], ...base }', 'may come from a spread'],
  ['vite.config.ts', 'export default { plugins: load() }', 'not a plain list'],
  ['vite.config.ts', 'const c = {}\nc.plugins = []\nexport default c', 'not a plain object'],
  ['vite.config.ts', 'export default (a) => (a ? {} : other)', 'not a plain object'],
  ['vite.config.ts', 'const fieldtags = 1\nexport default {}', 'the name fieldtags is taken'],
  ['vite.config.ts', 'export default {', "can't be parsed"],
  ['vite.config.ts', Buffer.from('// Grüße\nexport default {}', 'latin1'), "isn't UTF-8"],
  ['webpack.config.js', 'module.exports = {}\nmodule.exports.plugins = []', 'in one statement'],
  ['build.js', "import { buildSync } from 'esbuild'\nbuildSync({})", 'takes no plugins'],
  ['jest.config.js', "export default { preset: 'other' }", 'its preset chooses'],
  [
    'jest.config.js',
    "export default { transform: { a: 'ts-jest', b: pick() } }",
    'not named by a string',
  ],
  ['nest-cli.json', '{ "compilerOptions": { "builder": "swc" } }', 'another builder'],
  ['nest-cli.json', '{ "compilerOptions": { "webpack": true } }', 'another builder'],
  ['bunfig.toml', 'test.preload = ["./a.ts"]', 'dotted key'],
])('%s is left alone with a step: %s', async (name, text, reason) => {
  const fields = name === 'bunfig.toml' ? { scripts: { test: 'bun test' } } : {}
  const { after, steps } = await init({ 'package.json': manifest(fields), [name]: text })
  expect(after[name]).toBe(text.toString())
  expect(steps).toContain(`${name}: `)
  expect(steps).toContain(reason)
})

test.each([
  ['prisma generate && «fieldtags types && »CI=1 npx tsc -b && vite build'],
  ['«fieldtags types && »vue-tsc -b && tsc --noEmit && vite build'],
  ['«fieldtags types && »concurrently "tsc -w --noEmit" vite'],
  ['echo "a && tsc" && vite build'],
  ['«fieldtags types && »next build'],
  ['tsx watch« --import fieldtags/register» src/main.ts'],
  [
    'tsx« --import fieldtags/register» a.ts && node« --import fieldtags/register» --import tsx b.ts',
  ],
  ['node dist/main.js'],
])('the script %s', async (sample) => {
  const { manifest: after } = await init({
    'package.json': manifest({ scripts: { go: without(sample) } }),
    'vite.config.js': 'export default {}',
  })
  expect(after.scripts).toEqual({ go: edited(sample) })
})

test('tsc is replaced where it compiles, and stays where it only checks', async () => {
  const scripts = {
    a: 'rm -rf dist && tsc -p . -w',
    b: 'tsc --noEmit',
    c: 'tsc -b',
    d: 'cd x && tsc',
  }
  const { manifest: after, steps } = await init({
    'package.json': manifest({ scripts }),
    'tsconfig.json': '{}',
  })
  expect(after.scripts).toEqual({
    a: 'rm -rf dist && fieldtags build -p . -w',
    b: 'fieldtags types && tsc --noEmit',
    c: 'fieldtags types && tsc -b',
    d: scripts.d,
  })
  expect(steps).toMatch(
    /"c", replace tsc.*\n.*passes -b[^]*"d", replace tsc.*\n.*changes the folder/,
  )
})

test.each([
  ['a new project', {}, undefined, { untagged: 'error', strict: true }],
  [
    'a project with a choice of its own',
    {},
    { strict: false },
    { strict: false, untagged: 'error' },
  ],
  [
    'a project with a macro',
    { 'a.ts': "import { permissions } from 'fieldtags/macro'" },
    undefined,
    undefined,
  ],
  [
    'a project with a macro in a component',
    { 'a.vue': "<script>import 'fieldtags/macro'</script>" },
    {},
    {},
  ],
  [
    'a project with tags for generate',
    { 'a.ts': 'interface A { /** @pex a:r */ b: 1 }' },
    undefined,
    undefined,
  ],
])('the settings of %s', async (_, files, fieldtags, expected) => {
  const before = manifest({ scripts: { dev: 'vite' }, fieldtags })
  expect((await init({ 'package.json': before, ...files })).manifest.fieldtags).toEqual(expected)
})

test('a Nest app with an interceptor of its own gets no second one', async () => {
  const own =
    "import 'fieldtags/macro'\nclass A implements NestInterceptor { a = rules.extract(b) }"
  const { after } = await init({ 'nest-cli.json': '{}', 'src/own.ts': own })
  expect(Object.keys(after).sort()).toEqual(['nest-cli.json', 'package.json', 'src/own.ts'])
  expect(JSON.parse(after['nest-cli.json']).compilerOptions.plugins).toEqual([
    'fieldtags/typescript',
  ])
})

test("a tool whose config init doesn't edit gets a step", async () => {
  const scripts = { build: 'tsup', test: 'vitest' }
  const { steps, after } = await init({ 'package.json': manifest({ scripts }) })
  expect(steps).toBe("Add the plugin from 'fieldtags/esbuild' to the config of tsup.")
  expect(after['vitest.config.js']).toContain('plugins: [fieldtags()]')
})

test('a project without a known toolchain is left alone', async () => {
  const { after, steps } = await init({ 'package.json': manifest() })
  expect(after).toEqual({ 'package.json': manifest() })
  expect(steps).toContain('No toolchain was found')
})

test('the command prints each change, and a dry run writes none', () => {
  const root = userProject({
    'vite.config.js': 'export default {\n  plugins: [],\n}\n',
    'jest.config.js': 'export default make()',
  })
  const before = filesOf(root)
  const dry = cli(root, 'init', '--dry-run')
  expect(filesOf(root)).toEqual(before)
  expect(dry.stdout).toContain(`would edit vite.config.js: add the plugin
  + import fieldtags from 'fieldtags/vite'
  -   plugins: [],
  +   plugins: [fieldtags()],
`)
  expect(dry.stdout).toContain('to do jest.config.js: In transform')
  expect(cli(root, 'init')).toMatchObject({
    status: 0,
    stdout: dry.stdout.replaceAll('would edit', 'edited'),
  })
  expect(filesOf(root)['vite.config.js']).toContain('fieldtags()')
})

test.each(['{', '[]'])('a package.json of %s is wrong usage', (text) => {
  expect(cli(userProject({ 'package.json': text }), 'init')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('package.json'),
  })
})
