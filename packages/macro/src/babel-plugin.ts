import { existsSync } from 'node:fs'
import { normalize } from 'node:path'
import type * as Babel from '@babel/core'
import type { Settings } from '@fieldtags/core'
import { withCacheKey } from './babel-cache-key.ts'
import { type BabelOptions, type CacheKey, checkBabelOptions } from './babel-options.ts'
import { expandFile } from './expand-file.ts'

interface PluginApi {
  cache: { using(current: () => string): unknown }
  addExternalDependency(path: string): void
}

/** Babel takes dependencies only now, and for all files at once. Watchers learn of them this way. */
function watchDependencies(api: PluginApi, cacheKey: CacheKey): void {
  api.cache.using(() => cacheKey.hash)
  for (const file of cacheKey.dependencies()) {
    if (existsSync(file)) api.addExternalDependency(normalize(file))
  }
}

function fieldtags(api: object, options: Settings = {}): { name: string; visitor: object } {
  checkBabelOptions(options)
  const { cacheKey } = options as BabelOptions
  if (cacheKey) watchDependencies(api as PluginApi, cacheKey)
  return {
    name: 'fieldtags',
    visitor: {
      Program(_: unknown, state: Babel.PluginPass): void {
        expandFile(api as typeof Babel, state, options)
      },
    },
  }
}

/** The Babel plugin, for projects without babel-plugin-macros. */
export default Object.assign(fieldtags, { withCacheKey })
