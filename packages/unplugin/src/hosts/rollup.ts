import type { UnpluginOptions } from 'unplugin'
import type { Options } from '../options.ts'
import { sharedHooks } from '../shared/rollup.ts'
import { type Build, type Depend, startBuild, transformHook } from './transform-hook.ts'

export const watchAll: Depend = (context, _id, files, folders) => {
  // Rollup waits for a missing file by itself. Rolldown ignores it.
  const paths = 'rolldownVersion' in context.meta ? [...files, ...folders] : files
  for (const path of paths) context.addWatchFile(path)
}

/** For Rollup and Rolldown. */
export function rollupHooks(options: Options): Omit<UnpluginOptions, 'name'> {
  let root = process.cwd()
  let started: Build | undefined
  const build = (): Build => (started ??= startBuild(options, root))
  const hooks = {
    buildStart({ cwd }: { cwd?: string }): void {
      root = cwd ?? root
      build().expander.refresh()
    },
    ...sharedHooks(() => build().expander.shared),
    transform: transformHook(build, watchAll),
    buildEnd(this: { meta: { watchMode: boolean } }, error?: Error): void {
      if (!error) build().declarations.write()
      if (!this.meta.watchMode) build().expander.project.close()
    },
    closeWatcher: (): void => build().expander.project.close(),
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
