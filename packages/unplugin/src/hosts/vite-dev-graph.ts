import { existsSync } from 'node:fs'
import type { DevEnvironment, EnvironmentModuleNode, ViteDevServer } from 'vite'
import { INSTALLED } from '../options.ts'
import type { HookContext } from './transform-hook.ts'

const LOOK_EVERY_MS = 300

/**
 * Which modules of the dev server were expanded from which files. Vite's own graph won't do. When
 * a module also imports the file that changed, Vite keeps its old transform and only renews the
 * import's timestamp. And it has no edges for a module that failed, or to a file that is missing.
 */
export class DevGraph {
  /** A framework may give one plugin to several servers, and a restart overlaps two. */
  readonly #servers = new Set<ViteDevServer>()
  /** By the path of each module with macros. Its own path is among its sources. */
  readonly #sources = new Map<string, Set<string>>()
  readonly #missing = new Set<string>()
  #timer?: NodeJS.Timeout

  add(server: ViteDevServer): void {
    this.#servers.add(server)
  }

  remove(closed: object): void {
    for (const server of this.#servers) {
      if (server.environments.client === closed) this.#servers.delete(server)
    }
    if (this.#servers.size > 0) return
    clearInterval(this.#timer)
    this.#timer = undefined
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
    for (const { environments } of this.#servers) {
      for (const environment of Object.values(environments)) {
        for (const module of this.dependentsOf(file, environment))
          environment.moduleGraph.invalidateModule(module)
      }
    }
  }

  /** With the blocks of a component, which are modules of their own. */
  dependentsOf(file: string, { moduleGraph }: DevEnvironment): EnvironmentModuleNode[] {
    return [...this.#sources]
      .filter(([, sources]) => sources.has(file))
      .flatMap(([path]) => [...(moduleGraph.getModulesByFile(path) ?? [])])
  }

  /** Vite sees a new file below its root. Elsewhere its watcher often misses one, so we look. */
  #awaitFile(file: string): void {
    if ([...this.#servers].every(({ config }) => file.startsWith(`${config.root}/`))) return
    this.#missing.add(file)
    this.#timer ??= setInterval(() => this.#announceNewFiles(), LOOK_EVERY_MS).unref()
  }

  #announceNewFiles(): void {
    for (const file of this.#missing) {
      if (!existsSync(file)) continue
      this.#missing.delete(file)
      for (const { watcher } of this.#servers) watcher.add(file).emit('add', file)
    }
  }
}
