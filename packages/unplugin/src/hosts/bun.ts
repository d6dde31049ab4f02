import { mayUseMacros } from '@fieldtags/core'
import { absolutePath, readText } from '@fieldtags/core/node'
import { extname } from 'pathe'
import { DeclarationFile } from '../declaration-file.ts'
import { Expander } from '../expander.ts'
import { fileFilter } from '../filter.ts'
import type { Options } from '../options.ts'
import { onSameLines } from '../same-lines.ts'
import { serveShared, type Builder as SharingBuilder } from '../shared/esbuild.ts'

export interface BunPlugin {
  name: string
  setup(build: object): void
}

type Load = (file: { path: string }) => { contents: string; loader: string } | undefined

/** The part of Bun's plugin builder that we use. Only that of `Bun.build` has a config. */
type Builder = SharingBuilder & {
  config?: object
  onStart(start: () => void): unknown
  onLoad(constraints: { filter: RegExp; namespace?: string }, load: Load): unknown
}

const SCRIPTS = /\.(?:[cm]?[jt]s|[jt]sx)$/

export function bunPlugin(options: Options): BunPlugin {
  return {
    name: 'fieldtags',
    setup: (build) => ('config' in build ? bundling : running)(build as Builder, options),
  }
}

function bundling(build: Builder, options: Options): void {
  const root = absolutePath('.')
  const expander = new Expander(options, root)
  const declarations = new DeclarationFile(expander.project, options, root)
  expander.project.shares = options.share !== false
  serveShared(build, expander.shared)
  build.onStart(() => {
    expander.refresh()
    declarations.write()
    expander.closeWhenIdle()
  })
  build.onLoad({ filter: SCRIPTS, namespace: 'file' }, loadWith(expander, options))
}

/** Bun asks the first plugin, which is the one that our entry adds. The last options are the user's. */
let current: Load | undefined

function running(build: Builder, options: Options): void {
  const first = !current
  current = loadWith(new Expander(options), options)
  if (first) build.onLoad({ filter: SCRIPTS }, (file) => current!(file))
}

function loadWith(expander: Expander, options: Options): Load {
  const wanted = fileFilter(options, expander.project.host.root)
  return ({ path }) => {
    const source = wanted(path) && readText(path)
    if (!source || !mayUseMacros(source)) return undefined
    expander.closeWhenIdle()
    const result = expander.transformSync(source, path)
    // Bun reads no map from a plugin, so every line must stay where it was.
    return result ? { contents: onSameLines(result), loader: loaderOf(path) } : undefined
  }
}

function loaderOf(path: string): string {
  return extname(path)
    .replace(/^\.[cm]?/, '')
    .replace(/^js$/, 'jsx')
}
