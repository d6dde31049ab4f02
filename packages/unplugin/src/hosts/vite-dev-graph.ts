import { existsSync } from 'node:fs'
import { dirname } from 'pathe'
import type { DevEnvironment, EnvironmentModuleNode, ViteDevServer } from 'vite'
import { INSTALLED } from '../options.ts'
import type { HookContext } from './transform-hook.ts'

/**
 * Which modules of the dev server were expanded from which files. Vite's own graph won't do. When
 * a module also imports the file that changed, Vite keeps its old transform and only renews the
 * import's timestamp. And it has no edges for a module that failed, or to a file that is missing.
 */
export class DevGraph {
  readonly #server: ViteDevServer
  /** By the path of each module with macros. Its own path is among its sources. */
  readonly #sources = new Map<string, Set<string>>()

  constructor(server: ViteDevServer) {
    this.#server = server
  }

  record(context: HookContext, id: string, files: string[]): void {
    const path = id.replace(/\?.*/, '')
    this.#sources.set(path, new Set([path, ...files]))
    for (const file of files) {
      if (INSTALLED.test(file)) continue
      // Vitest finds the tests to run again by these edges.
      if (existsSync(file)) context.addWatchFile(file)
      else this.#awaitFile(file)
    }
  }

  invalidate(file: string): void {
    for (const environment of Object.values(this.#server.environments)) {
      for (const module of this.dependentsOf(file, environment))
        environment.moduleGraph.invalidateModule(module)
    }
  }

  /** With the blocks of a component, which are modules of their own. */
  dependentsOf(file: string, { moduleGraph }: DevEnvironment): EnvironmentModuleNode[] {
    return [...this.#sources]
      .filter(([, sources]) => sources.has(file))
      .flatMap(([path]) => [...(moduleGraph.getModulesByFile(path) ?? [])])
  }

  /** Vite watches all below its root. Elsewhere, only a watched folder tells of a new file. */
  #awaitFile(file: string): void {
    const folder = dirname(file)
    if (!file.startsWith(`${this.#server.config.root}/`) && existsSync(folder))
      this.#server.watcher.add(folder)
  }
}
