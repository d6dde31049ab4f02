import { existsSync } from 'node:fs'
import { normalize } from 'node:path'
import { FieldtagsError, MACRO_MODULE } from '@fieldtags/core'
import { checkOptions, TRANSFORM_OPTIONS, type TransformOptions } from '@fieldtags/core/node'
import { Expander } from './expander.ts'
import { withInlineMap } from './inline-map.ts'

/** The part of webpack's loader context that we use. */
interface LoaderContext {
  resourcePath: string
  rootContext?: string
  sourceMap?: boolean
  loaders?: { path: string }[]
  _compilation?: object
  getOptions(): TransformOptions
  addDependency(path: string): void
  addMissingDependency(path: string): void
  callback(error: Error | null, code?: string | Uint8Array, map?: unknown, meta?: unknown): void
  async(): LoaderContext['callback']
}

const expanders = new Map<string, { expander: Expander; compilation?: WeakRef<object> }>()

function expanderFor(context: LoaderContext): Expander {
  const options = context.getOptions()
  const key = JSON.stringify([options, context.rootContext])
  if (!expanders.has(key)) {
    checkOptions(options, TRANSFORM_OPTIONS)
    expanders.set(key, { expander: new Expander(options, context.rootContext) })
  }
  const entry = expanders.get(key)!
  // Within one compilation the files stand still. Where there is none to tell by, they never do.
  const compilation = context._compilation
  if (!compilation || entry.compilation?.deref() !== compilation) entry.expander.refresh()
  entry.compilation = compilation && new WeakRef(compilation)
  return entry.expander
}

function depend(context: LoaderContext, files: string[]): void {
  // webpack wants the separators of the platform.
  for (const file of files.map((path) => normalize(path))) {
    // Turbopack, which has no compilation, ignores missing dependencies but can wait for a plain one.
    if (!context._compilation || existsSync(file)) context.addDependency(file)
    else context.addMissingDependency(file)
  }
}

/** esbuild-loader drops the map that it is handed, but esbuild reads one from a comment. */
function needsInlineMap({ sourceMap, loaders = [] }: LoaderContext): boolean {
  return !!sourceMap && loaders.some(({ path }) => /[\\/]esbuild-loader[\\/]/.test(path))
}

function loader(
  this: LoaderContext,
  content: string | Uint8Array,
  map?: unknown,
  meta?: unknown,
): void {
  const source = content as string | Buffer
  if (!source.includes(MACRO_MODULE)) return this.callback(null, source, map, meta)
  const expander = expanderFor(this)
  const done = this.async()
  expander.transform(source.toString().replace(/^\uFEFF/, ''), this.resourcePath).then(
    (result) => {
      if (!result) return done(null, source, map, meta)
      depend(this, result.dependencies)
      done(null, needsInlineMap(this) ? withInlineMap(result) : result.code, result.map)
    },
    (error: Error) => {
      if (error instanceof FieldtagsError) {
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
