import { existsSync } from 'node:fs'
import { normalize } from 'node:path'
import { FieldtagsError, MACRO_MODULE } from '@fieldtags/core'
import { checkOptions, readText, TRANSFORM_OPTIONS } from '@fieldtags/core/node'
import { oneOf } from '@fieldtags/core/settings'
import { withoutMark } from './as-written.ts'
import { declareInDevelopment } from './dev-declarations.ts'
import { Expander } from './expander.ts'
import { withInlineMap } from './inline-map.ts'
import { type LoaderOptions, origins } from './shared/origins.ts'

/** The part of webpack's loader context that we use. */
interface LoaderContext {
  resourcePath: string
  rootContext?: string
  mode?: string
  sourceMap?: boolean
  loaders?: { path: string }[]
  _compilation?: object
  environment?: { optionalChaining?: boolean }
  getOptions(): LoaderOptions & { shared?: string; dts?: string | false }
  addDependency(path: string): void
  addMissingDependency(path: string): void
  callback(error: Error | null, code?: string | Uint8Array, map?: unknown, meta?: unknown): void
  async(): LoaderContext['callback']
}

const expanders = new Map<string, { expander: Expander; compilation?: WeakRef<object> }>()

function expanderFor(context: LoaderContext, options: LoaderOptions): Expander {
  // No loader of the user's sees a shared module, so the target must take its syntax as it is.
  const shares = !!options.share && context.environment?.optionalChaining === true
  const key = JSON.stringify([options, context.rootContext, shares])
  if (!expanders.has(key)) {
    checkOptions(options, { ...TRANSFORM_OPTIONS, share: oneOf(true, false) })
    expanders.set(key, { expander: new Expander(options, context.rootContext) })
  }
  const entry = expanders.get(key)!
  entry.expander.project.shares = shares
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
  const done = this.async()
  expander.transform(withoutMark(source.toString()), this.resourcePath).then(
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
