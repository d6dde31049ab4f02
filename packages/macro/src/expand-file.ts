import type * as Babel from '@babel/core'
import { mayUseMacros, type Project, type Settings } from '@fieldtags/core'
import { absolutePath, createProject } from '@fieldtags/core/node'
import { requireAsWritten } from '@fieldtags/unplugin/as-written'
import { applyEdits } from './apply-edits.ts'
import type { BabelOptions } from './babel-options.ts'
import { warnIfUncached } from './babel-warning.ts'

/** Projects by Babel version and settings. They keep parsed files from one transform to the next. */
const projects = new WeakMap<object, Map<string, Project>>()

function projectFor(babel: typeof Babel, settings: Settings): Project {
  const bySettings = projects.get(babel.types) ?? new Map<string, Project>()
  projects.set(babel.types, bySettings)
  const key = JSON.stringify(settings)
  if (!bySettings.has(key)) bySettings.set(key, createProject(settings, undefined, babel))
  return bySettings.get(key)!
}

/** Expands all macros in the file that Babel is transforming. */
export function expandFile(
  babel: typeof Babel,
  { file, filename }: Babel.PluginPass,
  { cacheKey, ...settings }: BabelOptions,
): void {
  // The text is read afresh, since other plugins may have taken types or comments out of the tree.
  const text = file.code
  if (!mayUseMacros(text)) return
  const path = absolutePath(filename ?? 'unknown.ts')
  const project = projectFor(babel, settings)
  // Babel has no builds, so any file may have changed since the last call.
  project.refresh()
  requireAsWritten(project, text, path)
  const expansion = project.expand(text, path)
  if (!expansion) return
  warnIfUncached({ path, text }, expansion, cacheKey, project.host.root)
  applyEdits(expansion.edits, file.path, babel)
}
