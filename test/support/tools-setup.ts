import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { npm, tarballIn } from './npm.ts'

/**
 * A global setup that installs the tools of `folder` and the packed package outside the checkout, where
 * nothing of the checkout's can be resolved by accident. `kept` names a folder to keep them in.
 */
export function toolsSetup({ folder, files, flags = [], kept }) {
  return ({ provide }) => {
    if (kept) mkdirSync(kept, { recursive: true })
    const home = realpathSync(kept ?? mkdtempSync(join(tmpdir(), `fieldtags-${basename(folder)}-`)))
    for (const name of ['package.json', 'package-lock.json', ...files])
      cpSync(join(folder, name), join(home, name))
    rmSync(join(home, 'node_modules/fieldtags'), { recursive: true, force: true })
    // This follows the lock file too. After an `npm ci`, it would unpack every Node a second time.
    const quickly = ['--prefer-offline', '--no-audit', '--no-fund']
    npm(home, 'install', '--no-save', ...quickly, ...flags, tarballIn(home))
    // Each test chooses its Node. This link would choose for every npm script.
    rmSync(join(home, 'node_modules/.bin/node'), { force: true })

    provide('home', home)
    return () => kept || rm(home, { recursive: true, force: true })
  }
}
