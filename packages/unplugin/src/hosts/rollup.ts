import type { UnpluginOptions } from 'unplugin'
import type { Options } from '../options.ts'
import { sharedHooks } from '../shared/rollup.ts'
import { RollupWatch } from './rollup-watch.ts'
import { type Build, startBuild, transformHook } from './transform-hook.ts'

/** For Rollup and Rolldown. */
export function rollupHooks(options: Options): Omit<UnpluginOptions, 'name'> {
  let root = process.cwd()
  let started: Build | undefined
  const build = (): Build => (started ??= startBuild(options, root))
  const watch = new RollupWatch(build)
  const hooks = {
    buildStart({ cwd }: { cwd?: string }): void {
      root = cwd ?? root
      watch.buildStart()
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
    rollup: {
      ...hooks,
      // Outside watch mode, Rollup's `cache` option takes no notice of a module's watched files.
      shouldTransformCachedModule(
        this: { meta: { watchMode: boolean } },
        { meta }: { meta: { fieldtags?: true } },
      ): true | null {
        return meta.fieldtags && !this.meta.watchMode ? true : null
      },
    },
  }
}
