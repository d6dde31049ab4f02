import type { Project } from '@fieldtags/core'
import { createProject } from '@fieldtags/core/node'
import { DeclarationFile } from './declaration-file.ts'
import { checkPluginOptions, type Options } from './options.ts'

const QUIET_MS = 200

interface Writer {
  project: Project
  file: DeclarationFile
  timer?: NodeJS.Timeout
}

const writers = new Map<string, Writer>()

/**
 * For a loader that runs without a plugin, as under Next.js. It learns of no build's start or end,
 * so a dev server's declaration file is written whenever its calls have come to rest.
 */
export function declareInDevelopment(
  {
    rootContext = process.cwd(),
    mode = process.env.NODE_ENV,
  }: { rootContext?: string; mode?: string },
  options: Options,
): void {
  checkPluginOptions(options)
  if (mode !== 'development' || options.dts === false) return
  const key = JSON.stringify([options, rootContext])
  if (!writers.has(key)) {
    const project = createProject(options, rootContext)
    writers.set(key, { project, file: new DeclarationFile(project, options, rootContext) })
  }
  const writer = writers.get(key)!
  clearTimeout(writer.timer)
  writer.timer = setTimeout(() => {
    writer.project.refresh()
    writer.file.write()
  }, QUIET_MS).unref()
}
