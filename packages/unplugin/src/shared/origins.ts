import type { TransformOptions } from '@fieldtags/core/node'

export interface LoaderOptions extends TransformOptions {
  /** Only the plugin sets this, since it must serve the modules. */
  share?: boolean
}

/** A file whose expansion imports a shared module, and the loader's options for it. */
export interface Origin {
  file: string
  options: LoaderOptions
}

/**
 * By the name of a shared module. The loader needs it if the file came from webpack's cache, or was
 * expanded in another thread. It is global, since the loader and the plugin may be two copies of our code.
 */
export function origins(): Map<string, Origin> {
  const holder = globalThis as Record<symbol, Map<string, Origin> | undefined>
  return (holder[Symbol.for('fieldtags.origins')] ??= new Map())
}
