import { Recheck } from '../stale/recheck.ts'
import { SignalFile } from '../stale/signal-file.ts'
import { type Build, type Depend, moduleKey } from './transform-hook.ts'

/** What the watch mode of Rollup, Rolldown or `vite build` must know to keep no old rule. */
export class RollupWatch {
  readonly #build: () => Build
  readonly #signal = new SignalFile()
  readonly #recheck = new Recheck(() => this.#signal.change())

  constructor(build: () => Build) {
    this.#build = build
  }

  readonly depend: Depend = (context, attempt) => {
    const { path, code, outcome, folders } = attempt
    // Rollup waits for a missing file by itself. Rolldown ignores it.
    const more = 'rolldownVersion' in context.meta ? folders : []
    for (const file of [...(outcome?.dependencies ?? []), ...more]) context.addWatchFile(file)
    if (!context.meta.watchMode) return
    this.#signal.create()
    context.addWatchFile(this.#signal.path)
    this.#recheck.hold(moduleKey(context, attempt), this.#build().expander, path, code, outcome)
  }

  buildStart(): void {
    this.#recheck.stop()
  }

  buildEnd(watchMode: boolean): void {
    if (watchMode) this.#recheck.start()
  }

  close(): void {
    this.#recheck.stop()
    this.#signal.remove()
    this.#build().expander.project.close()
  }
}
