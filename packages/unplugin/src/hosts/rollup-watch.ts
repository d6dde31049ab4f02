import { Recheck } from '../stale/recheck.ts'
import { SignalFile } from '../stale/signal-file.ts'
import {
  type Build,
  type Depend,
  type HookContext,
  moduleKey,
  type ModuleMeta,
} from './transform-hook.ts'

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
    const more = isRolldown(context) ? folders : []
    for (const file of [...(outcome?.dependencies ?? []), ...more]) context.addWatchFile(file)
    if (!context.meta.watchMode) return
    if (isRolldown(context)) this.#watchSignal(context)
    this.#recheck.hold(moduleKey(context, attempt), this.#build().expander, path, code, outcome)
  }

  buildStart(context: HookContext): void {
    this.#recheck.stop()
    // Named by a module, the signal would make Rollup build that one again for any other's sake.
    if (context.meta.watchMode && !isRolldown(context)) this.#watchSignal(context)
  }

  /** Rollup keeps a module only if `Recheck` has the same result. Outside watch mode it has none. */
  readonly shouldTransformCachedModule = ({ meta }: { meta: object }): true | null => {
    if (!('fieldtags' in meta)) return null
    const { key, fingerprint } = (meta as ModuleMeta).fieldtags
    return fingerprint && this.#recheck.fingerprintOf(key) === fingerprint ? null : true
  }

  buildEnd(watchMode: boolean): void {
    if (watchMode) this.#recheck.start()
  }

  close(): void {
    this.#recheck.stop()
    this.#signal.remove()
    this.#build().expander.project.close()
  }

  #watchSignal(context: HookContext): void {
    this.#signal.create()
    context.addWatchFile(this.#signal.path)
  }
}

function isRolldown({ meta }: HookContext): boolean {
  return 'rolldownVersion' in meta
}
