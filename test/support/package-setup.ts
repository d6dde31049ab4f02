import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { npm, tarballIn } from './npm.ts'

const REPO = join(import.meta.dirname, '../..')

/** What users would install beside us. They are linked from the checkout, to save the time. */
const NEIGHBOURS = [
  'vite',
  'webpack',
  'esbuild',
  'esbuild-loader',
  'babel-plugin-macros',
  '@babel/core',
  '@babel/preset-typescript',
  '@types/node',
]

/** Packs the package and installs it outside the checkout, once for all tests that need it. */
export default function setup({ provide }) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'fieldtags-installed-')))
  const tarball = tarballIn(home)
  writeFileSync(join(home, 'package.json'), '{ "private": true }')
  npm(home, 'install', '--prefer-offline', tarball)
  // Our own TypeScript lies here in a project that has another. Each test then chooses the project's.
  const own = join(home, 'node_modules/fieldtags/node_modules')
  mkdirSync(own, { recursive: true })
  // FIELDTAGS_TARBALL may be an earlier release, which has none.
  const hoisted = join(home, 'node_modules/typescript')
  if (existsSync(hoisted)) renameSync(hoisted, join(own, 'typescript'))
  for (const name of NEIGHBOURS) {
    const link = join(home, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(join(REPO, 'node_modules', name), link)
  }
  provide('home', home)
  provide('tarball', tarball)
  return () => rmSync(home, { recursive: true, force: true })
}
