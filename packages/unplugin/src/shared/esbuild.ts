import {
  nameOfSpecifier,
  SAMPLE_SPECIFIER,
  SHARED_SPECIFIER,
} from '@fieldtags/core/emit/shared-names'
import type { PluginBuild } from 'esbuild'
import type { SharedStore } from './store.ts'

const NAMESPACE = 'fieldtags'

/** What the plugin builders of esbuild and Bun have in common. */
export interface Builder {
  onResolve(
    constraints: { filter: RegExp },
    resolve: (file: { path: string }) => { path: string; namespace: string },
  ): unknown
  onLoad(
    constraints: { filter: RegExp; namespace: string },
    load: (file: { path: string }) => { contents: string; loader: 'js' },
  ): unknown
}

export function serveShared(build: Builder, store: SharedStore): void {
  build.onResolve({ filter: SHARED_SPECIFIER }, ({ path }) => ({ path, namespace: NAMESPACE }))
  build.onLoad({ filter: SHARED_SPECIFIER, namespace: NAMESPACE }, ({ path }) => ({
    contents: store.codeOf(nameOfSpecifier(path)!),
    loader: 'js',
  }))
}

/** Not without `bundle`, nor if an earlier plugin takes relative imports for itself. */
export async function bundlesShared(build: PluginBuild): Promise<boolean> {
  if (!build.initialOptions.bundle) return false
  const { namespace } = await build.resolve(SAMPLE_SPECIFIER, {
    kind: 'import-statement',
    resolveDir: '.',
  })
  return namespace === NAMESPACE
}
