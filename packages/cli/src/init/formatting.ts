import { join, resolve } from 'pathe'
import { check, format, getFileInfo, resolveConfig } from 'prettier'
import type { App } from './app.ts'
import { addToList, configsOf, objectAt, property } from './literals.ts'
import { Unclear } from './source.ts'

const DECLARATIONS = 'fieldtags.d.ts'
const PURPOSE = 'leave the declaration file as it is written'
const PRETTIER = /^(\.prettierrc|prettier\.config\.)/

/** Whether the package in a folder, which is ours or the workspace's root, formats its files so. */
function uses(app: App, folder: string, name: string, configs: RegExp): boolean {
  const isOurs = folder === '.'
  return Boolean(
    (isOurs ? app.manifest.devDependencies?.[name] : app.sharedDependency(name)) ||
    (isOurs && (app.manifest.dependencies?.[name] || Object.hasOwn(app.manifest, name))) ||
    app.filesNamed(configs, folder).length > 0,
  )
}

/** Formatted, the declaration file would be out of date after every run. */
function ignoreDeclarations(app: App, folder: string): void {
  app.editText(
    join(folder, '.prettierignore'),
    { purpose: PURPOSE, step: `Add ${DECLARATIONS}.` },
    (text) => {
      if (text.split(/\r?\n/).some((line) => /^[^#!]*fieldtags\.d\.ts\s*$/.test(line))) return text
      const eol = text.includes('\r\n') ? '\r\n' : '\n'
      return `${text}${text === '' || text.endsWith('\n') ? '' : eol}${DECLARATIONS}${eol}`
    },
  )
}

/** Biome 2 has the list `includes`, and Biome 1 `ignore`. Without either, nothing tells which it is. */
function ignoreInBiome(app: App, path: string): void {
  const step = `Leave ${DECLARATIONS} out of the files that Biome checks.`
  app.edit(path, { purpose: PURPOSE, step }, (source) => {
    if (source.text.includes(DECLARATIONS)) return
    const value = property(source, configsOf(source)[0]!, 'files')
    const files = value && objectAt(source, value, 'files')
    const list = files && ['includes', 'ignore'].find((name) => property(source, files, name))
    if (!list) throw new Unclear('it has no list of files')
    addToList(source, files, list, `${list === 'includes' ? '!' : ''}**/${DECLARATIONS}`)
  })
}

/** In a project that uses Prettier, new files follow it, and a file that passed it still does. */
export async function followFormatter(app: App): Promise<void> {
  const folders = [...new Set(['.', app.inWorkspace('.') || '.'])]
  const withPrettier = folders.filter((folder) => uses(app, folder, 'prettier', PRETTIER))
  // oxfmt reads .prettierignore too.
  const withOxfmt = folders.filter((folder) => uses(app, folder, 'oxfmt', /^\.oxfmtrc/))
  for (const folder of new Set([...withPrettier, ...withOxfmt])) ignoreDeclarations(app, folder)
  for (const path of folders.flatMap((folder) => app.filesNamed(/^biome\.jsonc?$/, folder)))
    ignoreInBiome(app, path)
  if (withPrettier.length > 0) await formatChanges(app)
}

async function formatChanges(app: App): Promise<void> {
  for (const [path, change] of app.changes) {
    if (path.endsWith(DECLARATIONS)) continue
    const filepath = resolve(app.root, path)
    try {
      const info = await getFileInfo(filepath, { ignorePath: resolve(app.root, '.prettierignore') })
      if (info.ignored || !info.inferredParser) continue
      const options = { ...(await resolveConfig(filepath, { editorconfig: true })), filepath }
      if (change.before === undefined || (await check(change.before, options)))
        change.after = await format(change.after, options)
    } catch {
      // The config may name a plugin that our Prettier can't load. The edit is right without it.
    }
  }
}
