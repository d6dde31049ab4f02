import { existsSync } from 'node:fs'
import { dirname, join } from 'pathe'
import { globSync } from 'tinyglobby'
import type { Host } from '../host.ts'
import { isRecord } from '../settings.ts'
import { byContent } from './changes.ts'
import { sourceFiles } from './files.ts'
import { readText } from './host.ts'

const TAG = /@pex\s|@access\s+[r-][-wcup]|\b(?:pex|access):"/
const WORKSPACE = ['pnpm-workspace.yaml', 'nx.json', 'lerna.json']
const OUTPUT = ['**/node_modules/**', '**/dist/**']

const isTagged = byContent((path) => TAG.test(readText(path) ?? ''))

/**
 * Whether any permission tag can bear on these files, judged by text alone: one in them, elsewhere in
 * their package or workspace, or in a dependency that uses fieldtags itself.
 */
export function hasPermissionTags(
  paths: readonly string[],
  unsaved: string | undefined,
  host: Host,
): boolean {
  if (TAG.test(unsaved ?? '') || paths.some(isTagged)) return true
  const packages = new Set(paths.flatMap((path) => host.packageOf(path) ?? []))
  // A renamed tag has no spelling that could be told from prose.
  if ([...packages].some(({ settings }) => isRecord(settings) && settings.tagNames)) return true
  const searched = new Set(paths)
  const hasTagsBelow = (cwd: string): boolean =>
    globSync('**/*.prisma', { cwd, absolute: true, ignore: OUTPUT }).some(isTagged) ||
    sourceFiles(cwd, OUTPUT).some((path) => !searched.has(path) && isTagged(path))
  const homes = [...packages].map(({ directory }) => directory)
  return (
    [...new Set(homes.map((home) => workspaceAbove(home) ?? home))].some(hasTagsBelow) ||
    [...packages].some(({ text, directory }) =>
      dependenciesIn(text).some((name) => isTaggedPackage(name, directory)),
    )
  )
}

function workspaceAbove(folder: string): string | undefined {
  const isRoot =
    WORKSPACE.some((name) => existsSync(join(folder, name))) ||
    /"workspaces"\s*:/.test(readText(join(folder, 'package.json')) ?? '')
  return isRoot ? folder : dirname(folder) === folder ? undefined : workspaceAbove(dirname(folder))
}

function dependenciesIn(manifest: string): string[] {
  const { dependencies, devDependencies } = JSON.parse(manifest.replace(/^\uFEFF/, ''))
  return Object.keys({ ...dependencies, ...devDependencies }).filter((name) => name !== 'fieldtags')
}

function isTaggedPackage(name: string, folder: string): boolean {
  const manifest = readText(join(folder, 'node_modules', name, 'package.json'))
  if (manifest !== undefined) return manifest.includes('"fieldtags"')
  return dirname(folder) !== folder && isTaggedPackage(name, dirname(folder))
}
