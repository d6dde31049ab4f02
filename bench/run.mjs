// Installs the packed package in a scratch folder, compiles the benchmarks into it, and runs them there.
import { execFileSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'

const here = import.meta.dirname
const repo = dirname(here)
const home = realpathSync(mkdtempSync(join(tmpdir(), 'fieldtags-bench-')))
const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' })

const LINKED = {
  [repo]: [
    'vite',
    'webpack',
    'esbuild',
    'esbuild-loader',
    'typescript',
    'zod',
    'rxjs',
    'hono',
    'babel-plugin-macros',
    '@babel/core',
  ],
  [here]: [
    'class-transformer',
    'reflect-metadata',
    '@casl/ability',
    'fast-json-stringify',
    'tinybench',
    'drizzle-orm',
    'eslint',
    'typescript7',
    'typia',
    'node20',
    'node24',
  ],
}

try {
  const { devDependencies } = JSON.parse(readFileSync(join(here, 'package.json'), 'utf8'))
  if (Object.keys(devDependencies).some((name) => !existsSync(join(here, 'node_modules', name))))
    npm(here, 'ci')
  const tarball =
    process.env.FIELDTAGS_TARBALL ??
    join(home, npm(repo, 'pack', '--pack-destination', home).trim().split('\n').at(-1))
  writeFileSync(join(home, 'package.json'), '{ "type": "module" }')
  npm(home, 'install', '--prefer-offline', tarball)
  for (const [owner, names] of Object.entries(LINKED)) {
    for (const name of names) {
      // The package brings a compiler of its own, and the app's takes its place.
      rmSync(join(home, 'node_modules', name), { recursive: true, force: true })
      mkdirSync(dirname(join(home, 'node_modules', name)), { recursive: true })
      symlinkSync(join(owner, 'node_modules', name), join(home, 'node_modules', name))
    }
  }

  const fieldtags = createRequire(join(home, 'index.js'))('fieldtags/esbuild')
  const workers = readdirSync(join(here, 'src/workers')).map((file) =>
    join(here, 'src/workers', file),
  )
  await build({
    entryPoints: [join(here, 'src/main.ts'), ...workers],
    entryNames: '[name]',
    outdir: home,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    tsconfigRaw: {},
    plugins: [fieldtags({ dts: false })],
  })
  execFileSync(process.execPath, ['main.js', join(repo, 'docs'), ...process.argv.slice(2)], {
    cwd: home,
    stdio: 'inherit',
  })
} finally {
  if (process.env.FIELDTAGS_KEEP) console.log(`Kept ${home}`)
  else rmSync(home, { recursive: true, force: true })
}
