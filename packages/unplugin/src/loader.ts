import { FieldtagsError, MACRO_MODULE } from '@fieldtags/core'
import { absolutePath, readText } from '@fieldtags/core/node'
import { withoutMark } from './as-written.ts'
import { declareInDevelopment } from './dev-declarations.ts'
import type { Expander } from './expander.ts'
import { withInlineMap } from './inline-map.ts'
import { loaderExpander, type LoaderSetup } from './loader-expanders.ts'
import { type LoaderOptions, origins } from './shared/origins.ts'
import type { Outcome } from './stale/fingerprint.ts'
import { depend, keepOutOfCaches, type ModuleContext } from './stale/loader-context.ts'
import { isTurbopack, keepTurbopackCurrent, type TurbopackContext } from './stale/turbopack.ts'
import { witnessOf } from './stale/witness.ts'

/** The part of webpack's loader context that we use. */
interface LoaderContext extends ModuleContext, TurbopackContext {
  rootContext?: string
  sourceMap?: boolean
  loaders?: { path: string }[]
  environment?: { optionalChaining?: boolean }
  getOptions(): LoaderOptions & { shared?: string; dts?: string | false }
  callback(error: Error | null, code?: string | Uint8Array, map?: unknown, meta?: unknown): void
  async(): LoaderContext['callback']
}

function setupOf(context: LoaderContext, options: LoaderOptions): LoaderSetup {
  // No loader of the user's sees a shared module, so the target must take its syntax as it is.
  const shares = !!options.share && context.environment?.optionalChaining === true
  return { options, root: context.rootContext, shares }
}

function expanderFor(context: LoaderContext, options: LoaderOptions): Expander {
  return loaderExpander(setupOf(context, options), context._compilation)
}

/** A module that no plugin checks could come back from a cache with an old rule, so it is kept out of them. */
function report(
  context: LoaderContext,
  options: LoaderOptions,
  expander: Expander,
  code: string,
  outcome: Outcome,
): void {
  const { _compilation: compilation, _module: module, resourcePath: path } = context
  const setup = setupOf(context, options)
  const witness = witnessOf(compilation)
  if (!witness) keepOutOfCaches(context, expander, code, outcome)
  else if (!module || !witness({ module, setup, path, code, outcome })) context.cacheable?.(false)
}

/** esbuild-loader drops the map that it is handed, but esbuild reads one from a comment. */
function needsInlineMap({ sourceMap, loaders = [] }: LoaderContext): boolean {
  return !!sourceMap && loaders.some(({ path }) => /[\\/]esbuild-loader[\\/]/.test(path))
}

async function sharedCode(context: LoaderContext, name: string): Promise<string> {
  const { file, options } = origins().get(name)!
  const expander = expanderFor(context, options)
  if (!expander.shared.has(name)) await expander.transform(withoutMark(readText(file) ?? ''), file)
  return expander.shared.codeOf(name)
}

function loader(
  this: LoaderContext,
  content: string | Uint8Array,
  map?: unknown,
  meta?: unknown,
): void {
  const source = content as string | Buffer
  const { shared, dts, ...options } = this.getOptions()
  if (shared) {
    const done = this.async()
    return void sharedCode(this, shared).then((code) => done(null, code), done)
  }
  if (!source.includes(MACRO_MODULE)) return this.callback(null, source, map, meta)
  const expander = expanderFor(this, options)
  // Only the plugin sets `share`, and it writes the file itself.
  if (options.share === undefined) declareInDevelopment(this, { ...options, dts })
  if (isTurbopack(this))
    keepTurbopackCurrent(this, expander.project.tsconfigOf(absolutePath(this.resourcePath)))
  const done = this.async()
  const code = withoutMark(source.toString())
  expander.transform(code, this.resourcePath).then(
    (result) => {
      report(this, options, expander, code, result)
      if (!result) return done(null, source, map, meta)
      depend(this, result.dependencies)
      done(null, needsInlineMap(this) ? withInlineMap(result) : result.code, result.map)
    },
    (error: Error) => {
      if (error instanceof FieldtagsError) {
        report(this, options, expander, code, error)
        depend(this, error.dependencies)
        Object.assign(error, { hideStack: true, stack: '' })
      }
      done(error)
    },
  )
}

/**
 * A webpack-style loader. It must run before any loader that strips types or comments. It is raw,
 * so a file without macros is never decoded, and a video that ends in `.ts` stays whole.
 */
export default Object.assign(loader, { raw: true })
