import type { RecordedCompiler, RecordedCompilers } from './index.ts'
import { stillHold } from './outdated.ts'

/**
 * A running program is kept while its files are untouched. A package that is linked elsewhere, or a
 * folder that is swapped for an older one, touches none. So after a refresh its look-ups are asked again.
 */
export function verifiedCompilers(compilers: RecordedCompilers): RecordedCompilers {
  let verified = new WeakSet<RecordedCompiler>()
  let refreshed = performance.now()
  return {
    programFor(file, ...rest) {
      let compiler = compilers.programFor(file, ...rest)
      if ('reason' in compiler || verified.has(compiler)) return compiler
      const isFresh = (compiler.verifiedAt ?? 0) > refreshed
      if (!isFresh && !stillHold(compiler.readsFor(file.path))) {
        compilers.close()
        compiler = compilers.programFor(file, ...rest)
      }
      if (!('reason' in compiler)) verified.add(compiler)
      return compiler
    },
    refresh() {
      verified = new WeakSet()
      refreshed = performance.now()
      compilers.refresh()
    },
    close: () => compilers.close(),
  }
}
