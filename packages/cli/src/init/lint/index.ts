import type { Diagnostic } from '@fieldtags/core'
import { foldersFrom } from '@fieldtags/core/node/folders'
import { relative } from 'pathe'
import { search } from '../../exits/search.ts'
import { findingsOf } from '../../reports/findings.ts'
import { Scan } from '../../scan.ts'
import type { App } from '../app.ts'
import { ESLINT } from './eslint.ts'
import { ENTRY, type Linter, PURPOSE } from './linter.ts'
import { OXLINT } from './oxlint.ts'

/** Flags and options under which a warning fails the run. */
const DENIES_WARNINGS = /max-?warnings|deny-?warnings/i

/** Adds the lint plugin to each linter's config, unless that would fail a lint script that passes. */
export function setUpLinters(app: App): void {
  let found: ReturnType<typeof reportsIn> | undefined
  for (const linter of [ESLINT, OXLINT]) {
    const configs = linter.configsIn(app, '.')
    const commands = app.runs(linter.tool)
    if (configs.length + commands.length === 0 && !app.dependency(linter.tool)) continue
    const edit = (path: string, change: () => void): void => {
      if (app.read(path).includes(ENTRY)) return
      const isStrict = DENIES_WARNINGS.test([...Object.values(app.scripts), app.read(path)].join())
      const obstacle =
        obstacleOfInstall(app, linter) ??
        obstacleOfReports(app, (found ??= reportsIn(app)), isStrict)
      if (obstacle) app.steps.add(`${path}: ${linter.step}\nNot done, because ${obstacle}.`)
      else change()
    }
    for (const path of configs)
      edit(path, () => app.edit(path, { purpose: PURPOSE, step: linter.step }, linter.addPlugin))
    if (configs.length > 0) continue
    const outer = configAbove(app, linter)
    if (outer === undefined) linter.withoutConfig(app, edit)
    else if (!app.read(outer).includes(ENTRY))
      app.steps.add(`${outer}: ${linter.step}\nNot done, because other packages may use it.`)
  }
}

/** Both linters look for their config in the folders above. */
function configAbove(app: App, linter: Linter): string | undefined {
  const named = app.outerConfigs(linter.tool)
  const above = foldersFrom(app.root)
    .slice(1)
    .filter((folder) => app.has(`${folder}/package.json`))
  return [
    ...named,
    ...above.flatMap((folder) => linter.configsIn(app, relative(app.root, folder))),
  ][0]
}

function obstacleOfInstall(app: App, { tool, oldest }: Linter): string | undefined {
  const [major, minor] = app.versionOf(tool) ?? oldest
  if (major < oldest[0] || (major === oldest[0] && minor < oldest[1]))
    return `the plugin needs ${tool} ${oldest.join('.')} or later`
  const isThere = app.dependency('fieldtags') ?? app.installed('fieldtags')
  return isThere ? undefined : "fieldtags isn't installed here, so the linter couldn't load it"
}

/** What each of the plugin's two rules would report. */
function reportsIn(app: App): { tags: Diagnostic[]; unfiltered: Diagnostic[] } {
  const scan = new Scan(app.root)
  try {
    const unfiltered = search(scan.project, scan.files)?.diagnostics ?? []
    return { tags: findingsOf(scan), unfiltered }
  } finally {
    scan.project.close()
  }
}

function obstacleOfReports(
  app: App,
  { tags, unfiltered }: ReturnType<typeof reportsIn>,
  deniesWarnings: boolean,
): string | undefined {
  return tags.length > 0 || (deniesWarnings && unfiltered.length > 0)
    ? `the linter would fail. Mend what "${app.packageManager.exec} fieldtags check" reports, and run this command again`
    : undefined
}
