import { chmodSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'
import { edited, filesOf, init, manifest, without } from './init-project.ts'

const VITE = "«import fieldtags from 'fieldtags/vite'\n\n»"
const JEST = "['fieldtags/jest', { transformer: 'ts-jest' }]"
const NEXT_RULE = `'*.{ts,tsx,js,jsx}': { condition: { all: [{ not: 'foreign' }, { content: /fieldtags\\/macro/ }] }, loaders: ['fieldtags/loader'] }`

const OLDER_RULE = `'*.{ts,tsx,js,jsx}': { foreign: false, default: { loaders: ['fieldtags/loader'] } }`
const PUSH = `module.rules.push({ test: /\\.[cm]?[jt]sx?$/, exclude: /node_modules/, enforce: 'pre', loader: 'fieldtags/loader' })`
const next = (version, dev = 'next dev') => ({ dependencies: { next: version }, scripts: { dev } })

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
    "Vitest's projects, and a constant that they share",
    'vitest.config.ts',
    `${VITE}const shared = { plugins: [a«, fieldtags()»] }\nexport default { ...shared, test: { projects: ['x/*', { ...shared }, { extends: true }, { a: 1«, plugins: [fieldtags()]» }] } }\n`,
  ],
  [
    'a folder that a script gives to Vite',
    'web/vite.config.js',
    `${VITE}export default { plugins: [«fieldtags()»] }\n`,
    { scripts: { dev: 'vite web' } },
  ],
  [
    'Biome',
    'biome.jsonc',
    `{ "files": { "includes": ["**"«, "!**/fieldtags.d.ts"»] } } // why\n`,
    { scripts: { dev: 'vite' } },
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
    'Next.js 14',
    'next.config.js',
    `module.exports = {\n  a: 1,\n«  webpack: (config) => {\n    config.${PUSH};\n    return config;\n  },\n»};\n`,
    next('14.2.3'),
  ],
  [
    "Next.js 15.2 with both bundlers, and a function of the user's",
    'next.config.js',
    `export default { webpack(c) {\n«  c.${PUSH}\n»  return c\n}«, experimental: { turbo: { rules: { ${OLDER_RULE} } } }» }\n`,
    next('~15.2.0', 'next dev --turbo'),
  ],
  [
    'Next.js 16 behind wrappers of any name',
    'next.config.js',
    `const nextConfig = { ...(a ? { b: 1 } : {})«, turbopack: { rules: { ${NEXT_RULE} } }» }\nexport default a ? intl()(nextConfig) : nextConfig\n`,
    next('latest'),
  ],
  [
    'tsup',
    'tsup.config.ts',
    `«import fieldtags from 'fieldtags/tsup'\n\n»export default defineConfig({ dts: true«, plugins: [fieldtags()]» })\n`,
  ],
  [
    'tsup with the plugin for esbuild',
    'tsup.config.ts',
    `import f from 'fieldtags/esbuild'\nexport default { esbuildPlugins: [f()] }\n`,
  ],
  [
    'ts-node',
    'tsconfig.json',
    `{\n  // why\n  "ts-node": { "require": ["a"«, "fieldtags/ts-node"»] },\n}\n`,
    { scripts: { build: 'exit', seed: 'env-cmd -- ts-node seed.ts' } },
  ],
  [
    "ts-jest's preset beside an entry for JavaScript",
    'jest.config.js',
    `export default { preset: 'ts-jest', transform: { '\\\\.js$': ['fieldtags/jest', {}]«, '^.+\\\\.tsx?$': ${JEST}» } }\n`,
  ],
  [
    "ts-jest's preset for ES modules",
    'jest.config.js',
    `export default { preset: 'ts-jest/presets/default-esm'«, transform: { '^.+\\\\.tsx?$': ['fieldtags/jest', { transformer: 'ts-jest', options: { useESM: true } }] }» }\n`,
  ],
  [
    "Jest's projects",
    'jest.config.js',
    `export default { projects: [{ transform: { ts: «['fieldtags/jest', { transformer: »'ts-jest'« }]» } }] }\n`,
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
  ['vite.config.ts', 'const a = {}\nadd(a)\nexport default { ...a }', 'may come from a spread'],
  ['vite.config.ts', 'export default { plugins: load() }', 'not a plain list'],
  ['vite.config.ts', 'const c = {}\nc.plugins = []\nexport default c', 'not a plain object'],
  ['vite.config.ts', 'export default (a) => (a ? {} : other)', 'not a plain object'],
  ['vite.config.ts', 'const fieldtags = 1\nexport default {}', 'the name fieldtags is taken'],
  ['vite.config.ts', Buffer.from('// Grüße\nexport default {}', 'latin1'), "isn't UTF-8"],
  ['webpack.config.js', 'module.exports = {}\nmodule.exports.plugins = []', 'in one statement'],
  ['build.js', "import { buildSync } from 'esbuild'\nbuildSync({})", 'takes no plugins'],
  ['jest.config.js', "export default { preset: 'other' }", 'its preset chooses'],
  [
    'jest.config.js',
    "export default { transform: { a: 'ts-jest', b: pick() } }",
    'not named by a string',
  ],
  [
    'next.config.js',
    'const nextConfig = {}\nnextConfig.turbopack = {}\nexport default nextConfig',
    'not a plain object',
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
  ['nest start -b swc', 'package.json: The script "start:swc" uses another builder'],
  ['nest start --webpack', 'package.json: The script "start:swc" uses another builder'],
  ['nest start -c swc.json', 'swc.json: '],
])("Nest's ordinary build is set up beside the script %s", async (side, step) => {
  const { after, steps } = await init({
    'package.json': manifest({ scripts: { 'start:swc': side, build: 'nest build' } }),
    'nest-cli.json': '{}',
    'swc.json': '{ "compilerOptions": { "builder": "swc" } }',
  })
  expect(after['nest-cli.json']).toContain('fieldtags/typescript')
  expect(steps).toContain(step)
  expect(steps).not.toMatch(/nest-cli\.json: |"build"/)
})

test('a Nest app that only builds with SWC gets no transformer', async () => {
  const { after, steps } = await init({
    'package.json': manifest({ scripts: { build: 'nest build -b swc' } }),
    'nest-cli.json': '{}',
  })
  expect(after['nest-cli.json']).toBe('{}')
  expect(steps).toContain('the project uses another builder')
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

test('a project without a known toolchain is left alone', async () => {
  const { after, steps } = await init({ 'package.json': manifest() })
  expect(after).toEqual({ 'package.json': manifest() })
  expect(steps).toMatch(/^No toolchain was found.*\npackage.json: Add "fieldtags": \{"untagged"/)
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

describe('a run that fails leaves every file as it was', () => {
  const FILES = {
    'package.json': manifest({ scripts: { build: 'nest build', test: 'vitest', b: 'tsup' } }),
    'tsconfig.json': '{}',
    'nest-cli.json': '{}',
    'jest.config.js': "export default { preset: 'ts-jest' }",
    'src/app.module.ts': '@Module({})\nexport class AppModule {}\n',
  }

  function expectFailure(root, message, ...flags) {
    const before = filesOf(root)
    const { status, stderr } = cli(root, 'init', ...flags)
    expect(status).toBe(2)
    expect(stderr).toMatch(message)
    expect(stderr).toContain('Nothing was changed.')
    expect(filesOf(root)).toEqual(before)
    expect(existsSync(join(root, 'src/fieldtags'))).toBe(false)
  }

  test('for a read-only file, which a dry run finds too', () => {
    const root = userProject(FILES)
    chmodSync(join(root, 'jest.config.js'), 0o444)
    expectFailure(root, /jest.config.js can't be written/)
    expectFailure(root, /jest.config.js can't be written/, '--dry-run')
  })

  test.each([
    ['jest.config.js', 'export default {'],
    ['tsconfig.json', '{ "compilerOptions": { "strict" true } }'],
  ])("for a %s that doesn't parse", (name, text) => {
    expectFailure(userProject({ ...FILES, [name]: text }), `${name}: it can't be parsed`)
  })

  test('for a write that fails after others have succeeded', () => {
    const root = userProject({ ...FILES, 'tsup.config.js/in-the-way.txt': '' })
    expectFailure(root, /tsup.config.js can't be written \(EISDIR\)/)
  })
})
