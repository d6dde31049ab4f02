import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { expect, onTestFinished, test } from 'vitest'
import { background } from '../installed/hosts/support/background.ts'
import { commands, samples } from '../installed/hosts/support/manual.ts'
import { cli, exec, userProject } from '../support/installed.ts'
import { REPO, writeFiles } from '../support/scratch.ts'
import { environment, init, runScript, SEEN, SOURCES } from './support/init.ts'

const tsconfig = (options) => ({
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      module: 'nodenext',
      target: 'es2022',
      lib: ['es2022', 'dom'],
      strict: true,
      skipLibCheck: true,
      types: [],
      rootDir: 'src',
      ...options,
    },
    include: ['src'],
  }),
})
const SPEC = {
  'seen.test.ts': "import { seen } from './src/seen'\ntest('runs', () => { console.log(seen) })",
}

/** Projects as each tool's manual has them, with a script that prints what a user sees. */
const PROJECTS = {
  tsx: ['tsx src/main.ts', {}],
  'webpack, in CommonJS': [
    'webpack && node dist/main.js',
    {
      'webpack.config.js': `module.exports = {
        mode: 'none', target: 'node', entry: './src/main.ts', resolve: { extensions: ['.ts'] },
        module: { rules: [{ test: /\\.ts$/, loader: 'esbuild-loader' }] },
      }`,
    },
  ],
  'webpack, with a config that merges another': [
    'webpack --config webpack.prod.config.js && node dist/main.js',
    {
      'webpack.base.config.js': `module.exports = {
        target: 'node', entry: './src/main.ts', resolve: { extensions: ['.ts'] },
        module: { rules: [{ test: /\\.ts$/, loader: 'esbuild-loader' }] },
      }`,
      'webpack.prod.config.js': `const { merge } = require('webpack-merge')
        module.exports = merge(require('./webpack.base.config.js'), { mode: 'none' })`,
    },
  ],
  'Vitest, with a config that merges another': [
    'vitest run --globals --config vitest.unit.config.mjs',
    {
      ...SPEC,
      'vitest.config.mjs': 'export default {}',
      'vitest.unit.config.mjs': `import { mergeConfig } from 'vitest/config'
        import base from './vitest.config.mjs'
        export default mergeConfig(base, {})`,
    },
  ],
  esbuild: [
    'node scripts/bundle.mjs && node dist/main.js',
    {
      'scripts/bundle.mjs': `import { build } from 'esbuild'
        await build({ entryPoints: ['src/main.ts'], bundle: true, outdir: 'dist' })`,
    },
  ],
  'Vitest without a config': ['vitest run --globals', SPEC],
  'Jest without a config': [
    'jest --no-cache',
    { ...SPEC, '.babelrc': '{ "presets": ["@babel/preset-env", "@babel/preset-typescript"] }' },
  ],
  "Jest with ts-jest's scaffold": [
    'jest --no-cache',
    {
      ...SPEC,
      'tsconfig.json':
        '{ "compilerOptions": { "module": "nodenext", "rootDir": ".", "noEmit": true, "types": ["jest", "node"], "skipLibCheck": true } }',
      'jest.config.js': `const { createDefaultPreset } = require("ts-jest");
        const tsJestTransformCfg = createDefaultPreset().transform;
        module.exports = { testEnvironment: "node", transform: { ...tsJestTransformCfg } };`,
    },
  ],
  "ts-jest's preset beside a transform for JavaScript": [
    'jest --no-cache',
    {
      ...tsconfig({ types: ['jest'], rootDir: '.' }),
      ...SPEC,
      'jest.config.js': `module.exports = { preset: 'ts-jest', transform: { '\\\\.js$': 'babel-jest' } }`,
    },
  ],
  'tsc with flags': ['tsc --pretty --outDir lib --sourceMap && node lib/main.js', tsconfig()],
  'tsc -b': [
    'tsc -b all.json && node dist/main.js',
    {
      ...tsconfig({ outDir: 'dist' }),
      'all.json': '{ "files": [], "references": [{ "path": "." }] }',
    },
  ],
  'ts-node with SWC': ['ts-node --swc src/main.ts', tsconfig({ module: 'commonjs' })],
  'ts-node, loaded into node': ['node -r ts-node/register src/main.ts', tsconfig()],
  'ts-node, for ES modules': [
    'node --loader ts-node/esm src/main.ts',
    { ...tsconfig(), 'src/main.ts': SOURCES['src/main.ts'].replace('./seen', './seen.js') },
    { type: 'module' },
  ],
  'tsup without a config': ['tsup src/main.ts --format cjs,esm && node dist/main.mjs', {}],
  tsdown: [
    'tsdown && node dist/main.mjs',
    {
      'tsdown.config.mts': `import { defineConfig } from 'tsdown'
        export default defineConfig({ entry: 'src/main.ts', dts: true })`,
    },
  ],
  'Bun running sources': ['bun run src/main.ts', {}],
  "Bun's tests": ['bun test', SPEC],
  'Bun.build': [
    'bun build.ts && node dist/main.js',
    {
      'build.ts':
        "await Bun.build({ entrypoints: ['src/main.ts'], outdir: 'dist', format: 'cjs' })",
    },
  ],
}

function afterInit(go, files, fields = {}) {
  const manifest = JSON.stringify({ private: true, scripts: { go }, ...fields })
  return init(userProject({ ...SOURCES, ...files, 'package.json': manifest }))
}

test.each(Object.entries(PROJECTS))('%s expands macros after init', (_, [go, files, fields]) => {
  expect(runScript(afterInit(go, files, fields))).toContain(SEEN)
})

test.each([
  ['tsup && node dist/main.js', samples('tsup')],
  ['ts-node --transpile-only src/main.ts', samples('ts-node')],
])("%s expands macros with the manual's sample", (go, files) => {
  const manifest = JSON.stringify({ scripts: { go } })
  expect(runScript(userProject({ ...SOURCES, ...files, 'package.json': manifest }))).toContain(SEEN)
})

/** Its last line throws, from below the macro. */
const THROWS = `${SOURCES['src/seen.ts']}
  export function fail() { throw new Error('below') }`
const THROWING_PLACE = new RegExp(`src/seen\\.ts:${THROWS.split('\n').length}:`)

test('tsup keeps the decorator metadata and the lines of a file with macros', () => {
  const root = afterInit('tsup src/main.ts --sourcemap && node --enable-source-maps dist/main.js', {
    ...tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
    'src/seen.ts': `${THROWS}
      class Service {}
      const Injectable = (): ClassDecorator => () => {}
      @Injectable() export class Controller { constructor(readonly service: Service) {} }`,
    'src/main.ts': `import 'reflect-metadata'
      import { Controller, fail, seen } from './seen'
      console.log(seen, Reflect.getMetadata('design:paramtypes', Controller)[0].name)
      try { fail() } catch (error) { console.log(error.stack) }`,
  })
  const output = runScript(root)
  expect(output).toContain(`${SEEN} Service`)
  expect(output).toMatch(THROWING_PLACE)
  expect(output).toContain(join(root, 'src/seen.ts'))
})

test("ts-node checks the source's exact types, and keeps its lines", () => {
  const main = (field) => ({
    'src/main.ts': `import { fail, view } from './seen'
      console.log(view.${field}.toString())
      try { fail() } catch (error) { console.log((error as Error).stack) }`,
  })
  const root = afterInit('ts-node src/main.ts', {
    ...tsconfig(),
    ...main('full_name'),
    'src/seen.ts': `${THROWS}
      export const view = permissions<Employee>().extract({ name: 'Ada', income: 1 }, 'user')`,
  })
  expect(runScript(root)).toMatch(new RegExp(`^Ada$[^]*${THROWING_PLACE.source}`, 'm'))

  const fails = () => exec(root, 'npm', ['run', 'go'], environment()).output
  writeFiles(root, main('income'))
  expect(fails()).toMatch(/src\/main.ts\(2,\d+\): error TS/)
  writeFiles(root, { 'src/main.ts': "import './seen'", 'src/seen.ts': `${THROWS}\nseen.missing` })
  expect(fails()).toContain("Property 'missing' does not exist on type 'string'")
})

test('ts-node-dev, which would keep an old rule, expands nothing', () => {
  const root = afterInit('ts-node src/main.ts', tsconfig())
  const line = 'ts-node-dev --transpile-only src/caught.ts'
  writeFiles(root, {
    'src/caught.ts': "try { require('./main') } catch (error) { console.log(error.code) }",
  })
  expect(exec(root, 'npm', ['exec', '--call', line], environment()).output).toContain(
    'FIELDTAGS_UNEXPANDED',
  )
})

test('tsc-watch runs the app after each good build, and not after a bad one', async () => {
  const line = `${commands('tsc-watch')[0].replace('npx ', '')} --onFailure "echo refused"`
  const root = afterInit(line.replace(/ --compiler \S+/, ''), tsconfig({ outDir: 'dist' }))
  expect(readFileSync(join(root, 'package.json'), 'utf8')).toContain(JSON.stringify(line))
  const running = background(root, [
    '-e',
    "child_process.execSync('npm run go', { stdio: 'inherit' })",
  ])
  onTestFinished(() => running.stop())
  const edit = (to) =>
    writeFiles(root, { 'src/seen.ts': SOURCES['src/seen.ts'].replace('admin:rw */', to) })
  await running.printed(new RegExp(`^${SEEN}$`, 'm'))
  edit('admin:x */')
  await running.printed(/malformed-tag[^]*^refused$/m)
  edit('user:r */')
  await running.printed(/"income":1000/)
  expect(running.output.match(/^\{"full_name"/gm)).toHaveLength(2)
})

test("what the first release's init wrote still works, and needs no change", () => {
  const folder = join(REPO, 'test/fixtures/stored/init')
  const stored = globSync('**', { cwd: folder }).map((name) => [
    name.replace(/\.txt$/, ''),
    readFileSync(join(folder, name), 'utf8'),
  ])
  const root = userProject({
    ...SOURCES,
    ...Object.fromEntries(stored),
    'src/seen.test.ts': "import { seen } from './seen'\ntest('runs', () => { console.log(seen) })",
  })
  expect(cli(root, 'init').stdout).toMatch(/^Nothing was changed\.$/m)
  runScript(root, 'check')
  for (const name of ['compile', 'start', 'bundle', 'test'])
    expect(runScript(root, name), name).toContain(SEEN)
})
