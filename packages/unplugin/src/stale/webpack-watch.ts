import { normalize } from 'node:path'
import type { Compiler } from 'webpack'
import { Recheck } from './recheck.ts'

interface RspackWatching {
  invalidateWithChangesAndRemovals?(changed: Set<string>, removed: Set<string>): void
}

const rechecks = new WeakMap<Compiler, Recheck>()

/** The `Recheck` of a webpack or Rspack compiler, if that is in watch mode. It looks between builds. */
export function recheckOf(compiler: Compiler): Recheck | undefined {
  if (!compiler.watchMode) return undefined
  if (!rechecks.has(compiler)) {
    const recheck = new Recheck((paths) => rebuild(compiler, paths))
    compiler.hooks.watchRun.tap('fieldtags', () => recheck.stop())
    compiler.hooks.done.tap('fieldtags', () => void (compiler.watchMode && recheck.start()))
    compiler.hooks.watchClose.tap('fieldtags', () => recheck.stop())
    rechecks.set(compiler, recheck)
  }
  return rechecks.get(compiler)
}

function rebuild({ watching, inputFileSystem }: Compiler, paths: string[]): void {
  const files = new Set(paths.map((path) => normalize(path)))
  for (const file of files) inputFileSystem?.purge?.(file)
  const rspack = watching as RspackWatching | undefined
  if (rspack?.invalidateWithChangesAndRemovals)
    rspack.invalidateWithChangesAndRemovals(files, new Set())
  else watching?.invalidate()
}
