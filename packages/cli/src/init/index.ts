import { existsSync } from 'node:fs'
import { FieldtagsError, formatDiagnostic, mayUseMacros } from '@fieldtags/core'
import { createProject } from '@fieldtags/core/node'
import { planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import { mayHaveRules } from '@fieldtags/core/resolve/tags/hints'
import { dirname, join, relative } from 'pathe'
import { Scan } from '../scan.ts'
import { App } from './app.ts'
import { setUpBun } from './bun.ts'
import { setUpBuildScripts, setUpBundlers, setUpNext } from './bundlers.ts'
import { followPrettier } from './formatting.ts'
import { setUpJest } from './jest.ts'
import { addAt, configsOf } from './literals.ts'
import { setUpNest } from './nest.ts'
import { setUpHook, setUpTsc, writeTypesFirst } from './scripts.ts'

/** Works out every change that a package needs, and writes none. */
export async function planInit(root: string): Promise<App> {
  const app = new App(root)
  const scan = new Scan(root)
  const texts = (): string[] => scan.files.map((path) => scan.project.host.readFile(path) ?? '')
  // Tags count too: `generate` serves them without a macro.
  const isInUse = scan.files.some((path) => {
    const text = scan.project.host.readFile(path) ?? ''
    if (path.endsWith('/fieldtags.d.ts')) return text.includes('interface Registry')
    return mayUseMacros(text) || mayHaveRules(text, ...scan.project.tagNamesFor(path))
  })

  setUpNest(app, isInUse ? texts() : [])
  setUpNext(app)
  setUpBundlers(app)
  setUpBuildScripts(app)
  setUpBun(app)
  setUpJest(app)
  setUpTsc(app)
  setUpHook(app)
  if (app.toolchains.size === 0) {
    app.steps.add(
      "No toolchain was found that init knows. Add the entry for yours, as the manual's page Toolchains shows.",
    )
    return app
  }
  writeTypesFirst(app)
  if (!isInUse) addSettings(app)
  addDeclarationFile(app)
  await followPrettier(app)
  if (!app.dependency('fieldtags') && !isInstalled(root))
    app.steps.add('Install the package: npm install --save-dev fieldtags')
  return app
}

function isInstalled(folder: string): boolean {
  if (existsSync(join(folder, 'node_modules/fieldtags'))) return true
  return dirname(folder) !== folder && isInstalled(dirname(folder))
}

/** The safest settings. They would break calls that were written without them. */
function addSettings(app: App): void {
  const missing = Object.entries({ untagged: 'error', strict: true }).filter(
    ([name]) => !Object.hasOwn(Object(app.manifest.fieldtags), name),
  )
  if (missing.length === 0) return
  const task = {
    purpose: 'ask for a rule on each field, and check the values of bodies',
    step: 'Add "fieldtags": { "untagged": "error", "strict": true }.',
  }
  app.edit('package.json', task, (source) =>
    addAt(source, configsOf(source)[0]!, ['fieldtags'], Object.fromEntries(missing)),
  )
}

/** Only the first one, for the editor. From then on the scripts keep it up to date. */
function addDeclarationFile(app: App): void {
  if (app.has('fieldtags.d.ts') || app.has('src/fieldtags.d.ts') || !app.compilerOptions()) return
  const project = createProject({ cache: false })
  try {
    const file = planDeclarationFile(project, app.root)
    if (!file) return
    for (const warning of file.warnings) app.steps.add(formatDiagnostic(warning, app.root))
    if (file.errors.length > 0) app.steps.add('Mend the errors that "fieldtags types" reports.')
    app.create(relative(app.root, file.path), 'declare exact types', file.text)
  } catch (error) {
    if (!(error instanceof FieldtagsError)) throw error
    app.steps.add('Mend the errors that "fieldtags types" reports.')
  } finally {
    project.close()
  }
}
