import { existsSync } from 'node:fs'
import { resolve } from 'pathe'
import type { App } from './app.ts'
import { commandsOf, SCRIPT } from './shell.ts'

/** The scripts that hosts run in production, often after dev dependencies are removed. */
const PRODUCTION = /^(pre|post)?start(:prod(uction)?)?$/

/** Tells where the package is missing, or is missing in production. */
export function checkInstallation(app: App): void {
  const { addDev, atRoot, install } = app.packageManager
  const shared = app.sharedDependency('fieldtags')
  // From version 2 on, Yarn gives a script only the commands of its own package's dependencies.
  const isStrict = existsSync(resolve(app.root, app.inWorkspace('.yarnrc.yml')))
  const isThere = !isStrict && (shared !== undefined || app.installed('fieldtags') !== undefined)
  if (!app.dependency('fieldtags') && !isThere) {
    const source = shared && !/^(file|link):|^\./.test(shared) ? shared : '<its git URL or file>'
    const flag = atRoot && !isStrict && app.workspace?.root === app.root ? ` ${atRoot}` : ''
    const where = app.isNxProject ? " at the workspace's root" : ''
    app.steps.add(
      `Install the package${where}, since these changes need it: ${addDev}${flag} fieldtags@${source}`,
    )
  }
  if (app.manifest.dependencies?.fieldtags) return
  for (const name of Object.keys(app.scripts).filter((one) => PRODUCTION.test(one))) {
    if (!nowNeedsPackage(app, name)) continue
    app.notes.add(
      `The script "${name}" now needs fieldtags. If it runs where dev dependencies are left out, move fieldtags to "dependencies" and run "${install}".`,
    )
  }
}

/** Whether this run has made a script, or one that it calls, load the package. */
function nowNeedsPackage(app: App, name: string, seen = new Set<string>()): boolean {
  if (seen.has(name)) return false
  seen.add(name)
  const edited: Record<string, unknown> = JSON.parse(app.read('package.json')).scripts
  const changes = [...app.changes.values()].filter(({ before }) => before !== undefined)
  const gained = (entry: string): boolean =>
    changes.some(({ before, after }) => after.includes(entry) && !before!.includes(entry))
  const script = app.scripts[name]!
  return (
    edited[name] !== script ||
    (/ts-node|nodemon/.test(script) && gained('fieldtags/ts-node')) ||
    commandsOf(script, app.scripts).some(
      ({ tool, args }) =>
        (tool === 'bun' && app.changes.has('bunfig.toml')) ||
        (tool === SCRIPT && nowNeedsPackage(app, args[0]!, seen)),
    )
  )
}
