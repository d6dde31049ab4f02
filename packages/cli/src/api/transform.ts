import type { Project, TransformResult } from '@fieldtags/core'
import {
  absolutePath,
  checkOptions,
  createProject,
  TRANSFORM_OPTIONS,
  type TransformOptions,
} from '@fieldtags/core/node'

/** Projects by their options, so that a type file is parsed once over many calls. */
const projects = new Map<string, Project>()

/** Expands the macros of one file. Gives `null` for a file without any. */
export async function transform(
  code: string,
  filename: string,
  options: TransformOptions = {},
): Promise<TransformResult | null> {
  checkOptions(options, TRANSFORM_OPTIONS)
  const key = JSON.stringify([options, process.cwd()])
  if (!projects.has(key)) projects.set(key, createProject(options))
  const project = projects.get(key)!
  project.refresh()
  return project.transform(code, absolutePath(filename))
}
