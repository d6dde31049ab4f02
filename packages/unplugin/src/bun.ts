import { bunPlugin, type BunPlugin } from './hosts/bun.ts'
import { checkPluginOptions, type Options } from './options.ts'

export default function fieldtags(options: Options = {}): BunPlugin {
  checkPluginOptions(options)
  return bunPlugin(options)
}

// Bun's `preload` only runs a module, so loading this one must be enough.
const { Bun } = globalThis as { Bun?: { plugin(plugin: BunPlugin): unknown } }
Bun?.plugin(bunPlugin({}))
