import { readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { cli, exec, userProject } from '../support/installed.ts'

const SEEN = '{"full_name":"Ada"}'
const SOURCES = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      module: 'preserve',
      target: 'es2022',
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      types: [],
    },
    include: ['src', 'app'],
  }),
  'src/seen.ts': `import { permissions } from 'fieldtags/macro'
    export interface Employee {
      /** @pex admin:rw,user:r @json full_name */
      name: string
      /** @pex admin:rw */
      income: number
    }
    export const seen = permissions<Employee>().stringify({ name: 'Ada', income: 1000 }, 'user')`,
  'src/main.ts': "import { seen } from './seen'\nconsole.log(seen)",
}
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

function afterInit(go, files) {
  const root = userProject({
    ...SOURCES,
    ...files,
    'package.json': JSON.stringify({ private: true, scripts: { go } }),
  })
  expect(cli(root, 'init').stdout).not.toContain('to do')
  expect(cli(root, 'init').stdout).toContain('Nothing was changed.')
  const PATH =
    join(inject('home'), 'node_modules/@oven/bun-linux-x64/bin') + delimiter + process.env.PATH
  const { status, output } = exec(root, 'npm', ['run', 'go'], { PATH, DO_NOT_TRACK: '1' })
  expect(status, output).toBe(0)
  return { root, output }
}

test.each(Object.entries(PROJECTS))('%s expands macros after init', (_, [go, files]) => {
  expect(afterInit(go, files).output).toContain(SEEN)
})

test('Next.js expands macros after init', () => {
  const { root } = afterInit('next build', {
    // Otherwise Next.js may look for a newer version of itself over the network.
    'next.config.ts': `import type { NextConfig } from "next";

const nextConfig: NextConfig = {
  /* config options here */
  experimental: { agentUpgrade: false },
};

export default nextConfig;
`,
    'app/seen/route.ts': `import { seen } from '../../src/seen'
      export const dynamic = 'force-static'
      export const GET = () => new Response(seen)`,
  })
  expect(readFileSync(join(root, '.next/server/app/seen.body'), 'utf8')).toBe(SEEN)
})
