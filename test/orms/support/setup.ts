import { execFileSync } from 'node:child_process'
import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import installPackage from '../../support/package-setup.ts'

const HOME = join(import.meta.dirname, '..')

/** Installs the libraries if they are missing, and the packed package outside the checkout. */
export default function setup({ provide }) {
  for (const folder of [HOME, join(HOME, 'prisma6')]) {
    if (!existsSync(join(folder, 'node_modules')))
      execFileSync('npm', ['ci', '--no-audit', '--no-fund'], { cwd: folder, stdio: 'pipe' })
  }
  const uninstall = installPackage({
    provide(key, value) {
      provide(key, value)
      if (key === 'home') provide('package', join(value, 'node_modules/fieldtags'))
    },
  })
  return () => {
    uninstall()
    if (!process.env.FIELDTAGS_KEEP) rmSync(join(HOME, '.tmp'), { recursive: true, force: true })
  }
}
