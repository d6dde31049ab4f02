import { existsSync } from 'node:fs'
import type { ViteDevServer } from 'vite'
import { INSTALLED } from '../options.ts'
import { Recheck } from '../stale/recheck.ts'
import { type Attempt, type Build, type HookContext, moduleKey } from './transform-hook.ts'

const LOOK_EVERY_MS = 300

/** The graph of an environment, or the one graph of a Vite 5 server. */
interface Modules<Module> {
  getModulesByFile(file: string): Set<Module> | undefined
  invalidateModule(module: Module): void
}

function graphsOf(server: ViteDevServer): Modules<object>[] {
  if (!server.environments) return [server.moduleGraph]
  return Object.values(server.environments).map(({ moduleGraph }) => moduleGraph)
}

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
  readonly #build: () => Build
  /** Vite takes a file for edited when its watcher says so, and then updates the page. */
  readonly #recheck = new Recheck((paths) => {
    for (const { watcher } of this.#servers) for (const path of paths) watcher.emit('change', path)
  })
  #timer?: NodeJS.Timeout

  constructor(build: () => Build) {
    this.#build = build
  }

  add(server: ViteDevServer): void {
    this.#servers.add(server)
    if (server.config.server.watch !== null) this.#recheck.start()
  }

  /** Vite 5 doesn't say which server has closed, but has closed its watcher by then. */
  remove(closed: object | undefined): void {
    for (const server of this.#servers) {
      const { environments, watcher } = server
      if (environments ? environments.client === closed : Reflect.get(watcher, 'closed'))
        this.#servers.delete(server)
    }
    if (this.#servers.size > 0) return
    this.#recheck.stop()
    clearInterval(this.#timer)
    this.#timer = undefined
  }

  record(context: HookContext, attempt: Attempt): void {
    const { path, code, outcome } = attempt
    const files = outcome?.dependencies ?? []
    this.#recheck.hold(moduleKey(context, attempt), this.#build().expander, path, code, outcome)
    this.#sources.set(path, new Set([path, ...files]))
    for (const file of files) {
      if (INSTALLED.test(file)) continue
      // Vitest finds the tests to run again by these edges.
      if (existsSync(file)) context.addWatchFile(file)
      else this.#awaitFile(file)
    }
  }

  invalidate(file: string): void {
    this.#recheck.release(this.#pathsMadeFrom(file))
    for (const graph of [...this.#servers].flatMap(graphsOf))
      for (const module of this.#dependentsOf(file, graph)) graph.invalidateModule(module)
  }

  /** The modules of a hot update, if it must reach more than Vite has found. */
  withDependents<Module>(
    found: Module[],
    file: string,
    graph: Modules<Module>,
  ): Module[] | undefined {
    const dependents = this.#dependentsOf(file, graph)
    return dependents.length > 0 ? [...new Set([...found, ...dependents])] : undefined
  }

  /** With the blocks of a component, which are modules of their own. */
  #dependentsOf<Module>(file: string, moduleGraph: Modules<Module>): Module[] {
    return this.#pathsMadeFrom(file).flatMap((path) => [
      ...(moduleGraph.getModulesByFile(path) ?? []),
    ])
  }

  #pathsMadeFrom(file: string): string[] {
    return [...this.#sources].flatMap(([path, sources]) => (sources.has(file) ? path : []))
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
