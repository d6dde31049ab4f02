import { mayUseMacros } from '@fieldtags/core'
import type { UnpluginOptions } from 'unplugin'
import type { Plugin } from 'vite'
import type { Options } from '../options.ts'
import { sharedHooks } from '../shared/rollup.ts'
import { RollupWatch } from './rollup-watch.ts'
import { type Build, startBuild, transformHook } from './transform-hook.ts'
import { DevGraph } from './vite-dev-graph.ts'

type KeyGenerator = (module: { sourceCode: string }) => false | undefined

/** The part of Vitest's plugin context that we use. The name lost its prefix in Vitest 5. */
interface VitestContext {
  defineCacheKeyGenerator?(generator: KeyGenerator): void
  experimental_defineCacheKeyGenerator?(generator: KeyGenerator): void
}

export function viteHooks(options: Options): Omit<UnpluginOptions, 'name'> {
  return { vite: vitePlugin(options) }
}

function vitePlugin(options: Options): Plugin & { configureVitest(vitest: VitestContext): void } {
  let root = process.cwd()
  let started: Build | undefined
  let serves = false
  // A dev server makes no bundle, and each file that stands alone is one request less.
  const build = (): Build =>
    (started ??= startBuild(serves ? { ...options, share: false } : options, root))
  const watch = new RollupWatch(build)
  let graph: DevGraph | undefined
  let unfinished: (() => void) | undefined
  const finish = (): void => {
    const work = unfinished
    unfinished = undefined
    work?.()
  }

  return {
    name: 'fieldtags',
    enforce: 'pre',
    // A build bundles each web worker with a list of plugins of its own.
    config: () => ({ worker: { plugins: () => [vitePlugin({ ...options, dts: false })] } }),
    configResolved(config) {
      if (config.root !== root || serves !== (config.command === 'serve')) started = undefined
      root = config.root
      serves = config.command === 'serve'
      if (config.command === 'build') graph = undefined
    },
    configureServer(server) {
      graph ??= new DevGraph(build)
      graph.add(server)
    },
    // Vitest's cache on disk is keyed by a module's own text, which doesn't hold the imported tags.
    configureVitest(vitest) {
      const define = vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator
      define?.(({ sourceCode }) => (mayUseMacros(sourceCode) ? false : undefined))
    },
    buildStart() {
      if (!graph) watch.buildStart(this)
      build().expander.refresh()
      if (graph) build().declarations.write()
    },
    ...sharedHooks(() => build().expander.shared),
    transform: transformHook(build, (context, attempt) =>
      graph ? graph.record(context, attempt) : watch.depend(context, attempt),
    ),
    // For Vite 5 to 7, which build with Rollup.
    shouldTransformCachedModule: watch.shouldTransformCachedModule,
    watchChange(path) {
      if (!graph) return
      build().expander.refresh()
      graph.invalidate(path)
      build().declarations.changed(path)
    },
    hotUpdate: {
      // After Vue's plugin, which drops the update when only a comment has changed.
      order: 'post',
      handler({ file, modules }) {
        return graph?.withDependents(modules, file, this.environment.moduleGraph)
      },
    },
    // The same for Vite 5. Later versions call only the hook above.
    handleHotUpdate: {
      order: 'post',
      handler: ({ file, modules, server }) =>
        graph?.withDependents(modules, file, server.moduleGraph),
    },
    buildEnd(error) {
      const { declarations, expander } = build()
      const isLast = graph || !this.meta.watchMode
      graph?.remove(this.environment)
      if (graph) declarations.close()
      else watch.buildEnd(this.meta.watchMode)
      unfinished = () => {
        if (!graph && !error) declarations.write()
        if (isLast) expander.project.close()
      }
      if (graph || error) finish()
    },
    // Rolldown now renders in threads of its own, and leaves this one idle.
    renderStart: { order: 'post', handler: () => void setImmediate(finish) },
    generateBundle: { order: 'pre', handler: finish },
    closeBundle: { order: 'pre', handler: finish },
    closeWatcher: () => watch.close(),
  }
}
