import { createUnplugin, type UnpluginOptions } from 'unplugin'
import { esbuildHooks } from './hosts/esbuild.ts'
import { rollupHooks } from './hosts/rollup.ts'
import { viteHooks } from './hosts/vite.ts'
import { webpackHooks } from './hosts/webpack.ts'
import { checkPluginOptions, type Options } from './options.ts'

/**
 * Each host gets its own hooks in place of unplugin's `transform`, which loses source maps, the
 * place of an error, or the files that a failed expansion was waiting on.
 */
const HOOKS = {
  vite: viteHooks,
  rollup: rollupHooks,
  rolldown: rollupHooks,
  webpack: webpackHooks,
  rspack: webpackHooks,
  esbuild: esbuildHooks,
}

export const unplugin = createUnplugin<Options | undefined, false>(
  (options = {}, { framework }): UnpluginOptions => {
    checkPluginOptions(options)
    return { name: 'fieldtags', ...HOOKS[framework as keyof typeof HOOKS](options) }
  },
)
