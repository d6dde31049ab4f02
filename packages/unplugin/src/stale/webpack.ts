import { absolutePath, readText } from '@fieldtags/core/node'
import type { Compilation, Compiler, NormalModule } from 'webpack'
import { withoutMark } from '../as-written.ts'
import { loaderExpander, type LoaderSetup } from '../loader-expanders.ts'
import { fingerprintOf, outcomeOf } from './fingerprint.ts'
import { recheckOf } from './webpack-watch.ts'
import { setWitness } from './witness.ts'

/** What webpack keeps with a module that has macros, in memory and on disk. */
interface Note {
  setup: LoaderSetup
  fingerprint: string
}

/**
 * webpack and Rspack keep a module while the times of the files that it named are the same. That
 * misses a relinked package, a new augmentation and an edit that keeps the time, so we compare results.
 */
export function keepRulesCurrent(compiler: Compiler): void {
  compiler.hooks.compilation.tap('fieldtags', (compilation) => {
    const hooks =
      'rspack' in compiler
        ? undefined
        : compiler.webpack.NormalModule.getCompilationHooks(compilation)
    setWitness(compilation, ({ setup, path, code, outcome, ...expanded }) => {
      const module = expanded.module as NormalModule
      recheckOf(compiler)?.hold(
        module.identifier(),
        loaderExpander(setup, compilation),
        path,
        code,
        outcome,
      )
      // Rspack asks no plugin before it takes a module from a cache. In watch mode `Recheck` covers those in memory.
      if (!hooks?.needBuild) return compiler.watchMode && !hasCacheOnDisk(compiler)
      const note: Note = { setup, fingerprint: fingerprintOf(outcome) }
      module.buildInfo!.fieldtags = note
      return true
    })
    hooks?.needBuild?.tap(
      'fieldtags',
      (module) => (isOutdated(module, compilation) ? true : undefined) as boolean,
    )
  })

  function isOutdated(module: NormalModule, compilation: Compilation): boolean {
    const note = module.buildInfo?.fieldtags as Note | undefined
    if (!note || recheckOf(compiler)?.isHeld(module.identifier())) return false
    try {
      const path = absolutePath(
        module.resourceResolveData?.path || module.resource.replace(/\?.*/, ''),
      )
      const code = withoutMark(readText(path) ?? '')
      const expander = loaderExpander(note.setup, compilation)
      const outcome = outcomeOf(expander.project, code, path)
      if (fingerprintOf(outcome) !== note.fingerprint) return true
      recheckOf(compiler)?.hold(module.identifier(), expander, path, code, outcome)
      return false
    } catch {
      // The loader meets the same failure, and reports it.
      return true
    }
  }
}

/** Rspack 1 has the setting under `experiments`. */
function hasCacheOnDisk({ options }: Compiler): boolean {
  const settings = [options.cache, (options.experiments as { cache?: unknown }).cache]
  return settings.some(
    (cache) => typeof cache === 'object' && Reflect.get(cache!, 'type') !== 'memory',
  )
}
