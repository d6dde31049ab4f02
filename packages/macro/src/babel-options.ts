import type { Settings } from '@fieldtags/core'
import { checkOptions } from '@fieldtags/core/node'
import { PROJECT_SETTINGS } from '@fieldtags/core/settings'

/** Caches turn this into JSON, which keeps the hash alone. */
export interface CacheKey {
  hash: string
  covers(files: readonly string[]): boolean
  dependencies(): string[]
}

export interface BabelOptions extends Settings {
  cacheKey?: CacheKey
}

export function checkBabelOptions(options: BabelOptions): void {
  checkOptions(options, {
    ...PROJECT_SETTINGS,
    cacheKey: (value) =>
      typeof (value as CacheKey | null)?.covers === 'function'
        ? undefined
        : 'the one that withCacheKey() makes',
  })
}
