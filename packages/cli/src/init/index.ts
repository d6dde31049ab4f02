import { FieldtagsError, formatDiagnostic } from '@fieldtags/core'
import { createProject } from '@fieldtags/core/node'
import { planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import { dirname, relative, resolve } from 'pathe'
import { Scan } from '../scan.ts'
import { App } from './app.ts'
import { setUpBun } from './bun.ts'
import { setUpBuildScripts, setUpBundlers } from './bundlers.ts'
import { listOtherCompilers } from './by-hand.ts'
import { followFormatter } from './formatting.ts'
import { firstUse, type Use } from './in-use.ts'
import { checkInstallation } from './installation.ts'
import { setUpJest } from './jest.ts'
import { setUpLinters } from './lint/index.ts'
import { setUpNest } from './nest.ts'
import { setUpNext } from './next.ts'
import { setUpNodeHook } from './node-hook.ts'
import { addSettings, suggestSettings } from './settings.ts'
import { setUpTsNode } from './ts-node.ts'
import { addBuildScript, setUpTsc } from './tsc.ts'
import { writeTypesFirst } from './types-first.ts'
import { dependentsOf } from './workspace.ts'

/** Works out every change that a package needs, and writes none. */
export async function planInit(root: string): Promise<App> {
  const app = new App(root)
  if (app.onlyHoldsPackages) {
    setUpTools(app)
    setUpLinters(app)
  } else await setUpPackage(app)
  if (app.changes.size > 0) checkInstallation(app)
  if (app.workspace?.root === root) {
    const { exec } = app.packageManager
    const list = app.workspace.members.join('\n')
    app.steps.add(
      `Run "${exec} fieldtags init" in each package that will hold tags or macros:\n${list}`,
    )
  }
  return app
}

/** All that compiles or runs code. The root of a workspace may have these too, for its members' code. */
function setUpTools(app: App): void {
  setUpBundlers(app)
  setUpBuildScripts(app)
  setUpBun(app)
  setUpJest(app)
  setUpTsc(app)
  setUpTsNode(app)
  setUpNodeHook(app)
  listOtherCompilers(app)
}

async function setUpPackage(app: App): Promise<void> {
  // The settings hold for all that lies below their package.json.
  const home = dirname(resolve(app.root, app.manifestPath))
  const scan = new Scan(home)
  const use = firstUse(scan, home)
  const texts = (): string[] =>
    scan.files
      .filter((path) => path.startsWith(`${app.root}/`))
      .map((path) => scan.project.host.readFile(path) ?? '')

  // All projects of an Nx workspace share its dependencies, so those don't tell which is the Nest app.
  if (!app.isNxProject || texts().some((text) => text.includes('NestFactory.create')))
    setUpNest(app, use ? texts() : [], nestSources(app))
  setUpNext(app)
  setUpTools(app)
  addBuildScript(app)
  const isLibrary = app.workspace !== undefined && app.workspace.root !== app.root
  if (app.toolchains.size === 0 && app.steps.size === 0) {
    if (!isLibrary) {
      app.steps.add(
        "No toolchain was found that init knows. Add the entry for yours, as the manual's page Toolchains shows.",
      )
      if (!use) suggestSettings(app)
      setUpLinters(app)
      if (app.changes.size > 0) await followFormatter(app)
      return
    }
    app.notes.add('Nothing here compiles this package. Run init in those that import it too.')
  }
  writeTypesFirst(app, addDeclarationFile(app))
  addSettings(app, use ?? useByDependents(app))
  setUpLinters(app)
  await followFormatter(app)
}

/** A tagged type there may inherit untagged fields from here, and our settings would hold for those. */
function useByDependents({ workspace, root }: App): Use | undefined {
  for (const folder of workspace ? dependentsOf(workspace, root) : []) {
    const use = firstUse(new Scan(folder), folder)
    if (use) return use
  }
  return undefined
}

/** The folder of the root module, unless nest-cli.json names one. Nx's generator puts it a level down. */
function nestSources(app: App): string {
  return !app.has('src/app.module.ts') && app.has('src/app/app.module.ts') ? 'src/app' : 'src'
}

/** Adds the first one, for the editor. Gives whether `fieldtags types` succeeds, which keeps it up to date. */
function addDeclarationFile(app: App): boolean {
  if (!app.has('tsconfig.json')) return true
  if (!app.tsconfig()) {
    app.steps.add(
      `tsconfig.json extends a file that can't be read. Run "${app.packageManager.install}", and then this command again.`,
    )
    return false
  }
  const project = createProject({ cache: false })
  try {
    const file = planDeclarationFile(project, app.root)
    if (!file) return true
    const path = relative(app.root, file.path)
    if (!app.has(path))
      for (const warning of file.warnings) app.steps.add(formatDiagnostic(warning, app.root))
    app.create(path, 'declare exact types', file.text)
    if (file.errors.length === 0) return true
  } catch (error) {
    if (!(error instanceof FieldtagsError)) throw error
  } finally {
    project.close()
  }
  app.steps.add(`Mend the errors that "${app.packageManager.exec} fieldtags types" reports.`)
  return false
}
