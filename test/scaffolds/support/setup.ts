import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const HERE = join(import.meta.dirname, '..')

/** One install outside the checkout serves every scaffold. FIELDTAGS_SCAFFOLDS_HOME names a folder to keep it in. */
export default function setup({ provide }) {
  const kept = process.env.FIELDTAGS_SCAFFOLDS_HOME
  if (kept) mkdirSync(kept, { recursive: true })
  const home = realpathSync(kept ?? mkdtempSync(join(tmpdir(), 'fieldtags-scaffolds-')))
  const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' })
  const quickly = ['--prefer-offline', '--no-audit', '--no-fund']
  const pack = () => npm(join(HERE, '../..'), 'pack', '--pack-destination', home)
  const tarball = process.env.FIELDTAGS_TARBALL ?? join(home, pack().trim().split('\n').at(-1))

  for (const name of ['package.json', 'package-lock.json', '.npmrc'])
    cpSync(join(HERE, name), join(home, name))
  if (!existsSync(join(home, 'node_modules'))) npm(home, 'ci', ...quickly)
  rmSync(join(home, 'node_modules/fieldtags'), { recursive: true, force: true })
  npm(home, 'install', '--no-save', ...quickly, tarball)
  // This link would choose the Node of every npm script.
  rmSync(join(home, 'node_modules/.bin/node'), { force: true })

  provide('home', home)
  return () => kept || rm(home, { recursive: true, force: true })
}
