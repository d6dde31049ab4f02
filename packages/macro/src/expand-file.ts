import type * as Babel from '@babel/core'
import {
  babelReader,
  mayUseMacros,
  parseWithCore,
  type Project,
  type Settings,
} from '@fieldtags/core'
import { absolutePath, createProject } from '@fieldtags/core/node'
import { applyEdits } from './apply-edits.ts'

/** Projects by Babel version and settings. They keep parsed files from one transform to the next. */
const projects = new WeakMap<object, Map<string, Project>>()

function projectFor(babel: typeof Babel, settings: Settings): Project {
  const bySettings = projects.get(babel.types) ?? new Map<string, Project>()
  projects.set(babel.types, bySettings)
  const key = JSON.stringify(settings)
  if (!bySettings.has(key))
    bySettings.set(key, createProject(settings, undefined, babelReader(parseWithCore(babel))))
  return bySettings.get(key)!
}

/** Expands all macros in the file that Babel is transforming, and gives the files that they read. */
export function expandFile(
  babel: typeof Babel,
  { file, filename }: Babel.PluginPass,
  settings: Settings,
): string[] {
  if (!mayUseMacros(file.code)) return []
  const project = projectFor(babel, settings)
  // Babel has no builds, so any file may have changed since the last call.
  project.refresh()
  // The text is read afresh, since other plugins may have taken types or comments out of the tree.
  const expansion = project.expand(file.code, absolutePath(filename ?? 'unknown.ts'))
  if (expansion) applyEdits(expansion.edits, file.path, babel)
  return expansion?.dependencies ?? []
}
