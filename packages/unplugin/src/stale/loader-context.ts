import { existsSync } from 'node:fs'
import { normalize } from 'node:path'
import type { Expander } from '../expander.ts'
import type { Outcome } from './fingerprint.ts'
import { recheckOf } from './webpack-watch.ts'

/** The part of webpack's loader context that says when a module must be built again. */
export interface ModuleContext {
  resourcePath: string
  _compilation?: object
  _compiler?: { root?: object }
  cacheable?(flag: boolean): void
  addDependency(path: string): void
  addMissingDependency(path: string): void
}

export function depend(context: ModuleContext, files: string[]): void {
  // webpack wants the separators of the platform.
  for (const file of files.map((path) => normalize(path))) {
    // Turbopack, which has no compilation, ignores missing dependencies but can wait for a plain one.
    if (!context._compilation || existsSync(file)) context.addDependency(file)
    else context.addMissingDependency(file)
  }
}

/** For a build without our plugin, as under Next.js. In watch mode, someone must still ask for the rebuild. */
export function keepOutOfCaches(
  context: ModuleContext,
  expander: Expander,
  code: string,
  outcome: Outcome,
): void {
  const { resourcePath: path } = context
  context.cacheable?.(false)
  const compiler = context._compiler?.root as Parameters<typeof recheckOf>[0] | undefined
  if (compiler) recheckOf(compiler)?.hold(path, expander, path, code, outcome)
}
