import { createUnplugin, type UnpluginOptions } from 'unplugin'
import { esbuildHooks } from './hosts/esbuild.ts'
import { rollupHooks } from './hosts/rollup.ts'
import { webpackHooks } from './hosts/webpack.ts'
import { checkPluginOptions, type Options } from './options.ts'

/**
 * webpack, Rspack and esbuild get their own hooks in place of unplugin's `transform`, which there
 * loses source maps, the place of an error, or the files that a failed expansion was waiting on.
 */
export const unplugin = createUnplugin<Options | undefined, false>(
  (options = {}, { framework }): UnpluginOptions => {
    checkPluginOptions(options)
    const hooks =
      framework === 'webpack' || framework === 'rspack'
        ? webpackHooks(options)
        : framework === 'esbuild'
          ? esbuildHooks(options)
          : rollupHooks(options)
    return { name: 'fieldtags', ...hooks }
  },
)
