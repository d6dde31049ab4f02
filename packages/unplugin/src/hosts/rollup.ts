import type { UnpluginOptions } from 'unplugin'
import type { Options } from '../options.ts'
import { sharedHooks } from '../shared/rollup.ts'
import { RollupWatch } from './rollup-watch.ts'
import { type Build, type HookContext, startBuild, transformHook } from './transform-hook.ts'

/** For Rollup and Rolldown. */
export function rollupHooks(options: Options): Omit<UnpluginOptions, 'name'> {
  let root = process.cwd()
  let started: Build | undefined
  const build = (): Build => (started ??= startBuild(options, root))
  const watch = new RollupWatch(build)
  const hooks = {
    buildStart(this: HookContext, { cwd }: { cwd?: string }): void {
      root = cwd ?? root
      watch.buildStart(this)
      build().expander.refresh()
    },
    ...sharedHooks(() => build().expander.shared),
    transform: transformHook(build, watch.depend),
    buildEnd(this: { meta: { watchMode: boolean } }, error?: Error): void {
      watch.buildEnd(this.meta.watchMode)
      if (!error) build().declarations.write()
      if (!this.meta.watchMode) build().expander.project.close()
    },
    closeWatcher: (): void => watch.close(),
  }
  return {
    rolldown: hooks,
    rollup: { ...hooks, shouldTransformCachedModule: watch.shouldTransformCachedModule },
  }
}
