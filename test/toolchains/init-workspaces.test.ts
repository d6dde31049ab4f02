import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { cli, exec } from '../support/installed.ts'
import { scratch } from '../support/scratch.ts'
import { installed } from './support/compilers.ts'
import { environment, init, projectIn, SEEN, SOURCES } from './support/init.ts'

const json = (value) => JSON.stringify(value, null, 2)

function succeed(cwd, env, command, ...args) {
  const { status, output } = exec(cwd, command, args, { ...environment(), ...env })
  expect(status, output).toBe(0)
  return output
}

/** Each installs without the network: our package and TypeScript are linked in. */
const MANAGERS = {
  pnpm: {
    script: 'pnpm/bin/pnpm.cjs',
    runner: 'pnpm exec',
    tsc: 'pnpm exec tsc',
    files: { 'pnpm-workspace.yaml': 'packages:\n  - packages/*\nupdateNotifier: false\n' },
    install: (root, env) =>
      succeed(
        root,
        env,
        ...'pnpm install --offline --no-frozen-lockfile --store-dir .store'.split(' '),
      ),
  },
  yarn: {
    script: 'yarn/bin/yarn.js',
    runner: 'yarn',
    tsc: 'yarn run tsc',
    files: { 'yarn.lock': '', '.yarnrc': 'disable-self-update-check true\n' },
    // Yarn would fetch the dependencies of a linked package.
    install: (root) => symlinkSync(installed('.'), join(root, 'node_modules')),
  },
}

test.each(Object.entries(MANAGERS))(
  'in a workspace of %s, the advice at the root leads to a build that expands macros',
  (name, { script, runner, tsc, files, install }) => {
    const root = scratch({
      ...files,
      'package.json': json({ private: true, workspaces: ['packages/*'] }),
      'packages/api/package.json': json({
        name: 'api',
        version: '1.0.0',
        scripts: { go: `${tsc} --pretty && node dist/main.js` },
        devDependencies: {
          fieldtags: `link:${installed('fieldtags')}`,
          typescript: `link:${installed('typescript')}`,
        },
      }),
      'packages/api/tsconfig.json': json({
        compilerOptions: { module: 'nodenext', types: [], rootDir: 'src', outDir: 'dist' },
        include: ['src'],
      }),
      'packages/api/src/seen.ts': SOURCES['src/seen.ts'],
      'packages/api/src/main.ts': SOURCES['src/main.ts'],
    })
    mkdirSync(join(root, 'bin'))
    symlinkSync(installed(script), join(root, 'bin', name))
    const env = { PATH: `${join(root, 'bin')}:${environment().PATH}` }
    const api = join(root, 'packages/api')
    install(root, env)

    const { stdout } = cli(root, 'init')
    expect(stdout).toContain('Nothing was changed.')
    expect(stdout).toMatch(new RegExp(`Run "${runner} fieldtags init" .*\n +packages/api\n$`))
    expect(succeed(api, env, ...`${runner} fieldtags init`.split(' '))).not.toContain('to do')
    expect(succeed(api, env, name, 'run', 'go')).toContain(SEEN)
  },
)

const NX_WEBPACK = {
  'its plugin': [
    { command: 'webpack-cli build', options: { cwd: 'apps/api' } },
    `const { NxAppWebpackPlugin } = require('@nx/webpack/app-plugin');
const { join } = require('path');

module.exports = {
  output: { path: join(__dirname, '../../dist/api') },
  plugins: [
    new NxAppWebpackPlugin({
      target: 'node',
      compiler: 'tsc',
      main: './src/main.ts',
      tsConfig: './tsconfig.app.json',
      optimization: false,
      outputHashing: 'none',
    }),
  ],
};
`,
  ],
  composePlugins: [
    {
      executor: '@nx/webpack:webpack',
      options: {
        target: 'node',
        compiler: 'tsc',
        outputPath: 'dist/api',
        main: 'apps/api/src/main.ts',
        tsConfig: 'apps/api/tsconfig.app.json',
        webpackConfig: 'apps/api/webpack.config.js',
      },
    },
    `const { composePlugins, withNx } = require('@nx/webpack');

module.exports = composePlugins(withNx(), (config) => config);
`,
  ],
}

test.each(Object.entries(NX_WEBPACK))(
  'a Nest app of an Nx workspace, built by %s, filters its response after init',
  (_, [build, config]) => {
    const root = projectIn('nx', {
      'package.json': json({ private: true, dependencies: { '@nestjs/core': '^12.0.0' } }),
      'package-lock.json': json({ lockfileVersion: 3, packages: {} }),
      'nx.json': json({ analytics: false, neverConnectToCloud: true }),
      'apps/api/project.json': json({
        name: 'api',
        sourceRoot: 'apps/api/src',
        targets: { build },
      }),
      'apps/api/webpack.config.js': config,
      'apps/api/tsconfig.json': json({ files: [], references: [{ path: './tsconfig.app.json' }] }),
      'apps/api/tsconfig.app.json': json({
        compilerOptions: {
          module: 'nodenext',
          target: 'es2022',
          rootDir: '.',
          types: ['node'],
          skipLibCheck: true,
          experimentalDecorators: true,
          emitDecoratorMetadata: true,
        },
        include: ['src/**/*.ts'],
      }),
      'apps/api/src/app/app.module.ts': `import { Module } from '@nestjs/common';
import { AppController } from './app.controller';

@Module({ imports: [], controllers: [AppController] })
export class AppModule {}
`,
      'apps/api/src/app/app.controller.ts': `import { Controller, Get } from '@nestjs/common';
import { permissions } from 'fieldtags/macro';
import { Returns } from './fieldtags/rules.interceptor';

interface Employee {
  /** @pex **:r @json full_name */
  name: string;
  /** @pex admin:r */
  income: number;
}

@Controller()
export class AppController {
  @Get() @Returns(permissions<Employee>()) find() { return { name: 'Ada', income: 1000 }; }
}
`,
      'apps/api/src/main.ts': `import { NestFactory } from '@nestjs/core';
import { AppModule } from './app/app.module';

NestFactory.create(AppModule).then(async (app) => {
  await app.listen(0, '127.0.0.1');
  console.log(await (await fetch(await app.getUrl())).text());
  await app.close();
});
`,
    })
    symlinkSync(installed('.'), join(root, 'node_modules'))
    const before = readFileSync(join(root, 'package.json'), 'utf8')
    expect(cli(root, 'init').stdout).toMatch(/^Nothing was changed\.\nto do Run .*\n +apps\/api\n$/)
    expect(existsSync(join(root, 'src'))).toBe(false)
    expect(readFileSync(join(root, 'package.json'), 'utf8')).toBe(before)

    init(join(root, 'apps/api'))
    const env = {
      NX_DAEMON: 'false',
      NX_NO_CLOUD: 'true',
      NX_TUI: 'false',
      NX_ISOLATE_PLUGINS: 'false',
    }
    succeed(root, env, installed('.bin/nx'), 'build', 'api')
    expect(succeed(root, {}, 'node', 'dist/api/main.js')).toContain(SEEN)
  },
)
