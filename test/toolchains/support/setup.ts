import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const HERE = join(import.meta.dirname, '..')
/** Folders in which other versions of some packages resolve. */
const WORKSPACES = ['babel8', 'next14', 'next15', 'nx']
const MANIFESTS = [
  'package.json',
  'package-lock.json',
  ...WORKSPACES.map((name) => `${name}/package.json`),
]

/**
 * Installs the toolchains and the packed package outside the checkout, where nothing of the
 * checkout's can be resolved by accident. FIELDTAGS_TOOLCHAINS_HOME names a folder to keep them in.
 */
export default function setup({ provide }) {
  const kept = process.env.FIELDTAGS_TOOLCHAINS_HOME
  if (kept) mkdirSync(kept, { recursive: true })
  const home = realpathSync(kept ?? mkdtempSync(join(tmpdir(), 'fieldtags-toolchains-')))
  const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' })
  const quickly = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund']
  const tarball =
    process.env.FIELDTAGS_TARBALL ??
    join(
      home,
      npm(join(HERE, '../..'), 'pack', '--pack-destination', home).trim().split('\n').at(-1),
    )

  for (const name of MANIFESTS) cpSync(join(HERE, name), join(home, name))
  if (!existsSync(join(home, 'node_modules'))) npm(home, 'ci', ...quickly)
  rmSync(join(home, 'node_modules/fieldtags'), { recursive: true, force: true })
  npm(home, 'install', '--no-save', ...quickly, tarball)
  // Each test chooses its Node. This link would choose for every npm script.
  rmSync(join(home, 'node_modules/.bin/node'), { force: true })

  provide('home', home)
  return () => kept || rm(home, { recursive: true, force: true })
}
