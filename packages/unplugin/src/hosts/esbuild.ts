import { readFileSync } from 'node:fs'
import { type Diagnostic, FieldtagsError, MACRO_MODULE } from '@fieldtags/core'
import { readText } from '@fieldtags/core/node'
import type { Loader, OnLoadResult, PartialMessage, PluginBuild } from 'esbuild'
import { extname } from 'pathe'
import type { UnpluginOptions } from 'unplugin'
import { DeclarationFile } from '../declaration-file.ts'
import { Expander } from '../expander.ts'
import { fileFilter } from '../filter.ts'
import { withInlineMap } from '../inline-map.ts'
import type { Options } from '../options.ts'
import { bundlesShared, serveShared } from '../shared/esbuild.ts'
import { Recheck } from '../stale/recheck.ts'
import { SignalFile } from '../stale/signal-file.ts'

const UNEXPANDED =
  "This file's macros were not expanded. List fieldtags before any other plugin that loads the " +
  'file, and check its "include" and "exclude" options.'

export function esbuildHooks(options: Options): Omit<UnpluginOptions, 'name'> {
  return { esbuild: { setup: (build) => setup(build as PluginBuild, options) } }
}

function setup(build: PluginBuild, options: Options): void {
  const { absWorkingDir: root = process.cwd(), loader: loaders = {} } = build.initialOptions
  const expander = new Expander(options, root)
  if (options.dts !== false) expander.project.expectSurvey()
  const declarations = new DeclarationFile(expander.project, options, root)
  const wanted = fileFilter(options, root)

  // esbuild doesn't tell a plugin whether it watches. A single build is disposed of before the first look.
  const signal = new SignalFile()
  const recheck = new Recheck(() => signal.change())

  const load = async (
    code: string,
    path: string,
    loader: Loader,
  ): Promise<OnLoadResult | undefined> => {
    const outcome = await expander.transform(code, path).catch((error: unknown) => {
      if (error instanceof FieldtagsError) return error
      throw error
    })
    if (!outcome) return undefined
    recheck.hold(path, expander, path, code, outcome)
    const watchFiles = [path, signal.path, ...outcome.dependencies]
    return outcome instanceof FieldtagsError
      ? { errors: outcome.diagnostics.map(toMessage), watchFiles }
      : { contents: withInlineMap(outcome), loader, watchFiles }
  }

  serveShared(build, expander.shared)
  build.onStart(async () => {
    recheck.stop()
    expander.refresh()
    expander.project.shares = options.share !== false && (await bundlesShared(build))
  })
  build.onDispose(() => {
    recheck.stop()
    signal.remove()
    expander.project.close()
  })
  build.onEnd(({ errors }) => {
    recheck.start()
    if (errors.length === 0) declarations.write()
  })
  // esbuild lets only one plugin load a file, so files without macros are left to the others.
  build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: 'file' }, (file) => {
    const extension = extname(file.path)
    const loader = loaders[extension] ?? (extension.replace(/^\.[cm]?/, '') as Loader)
    if (!/^[jt]sx?$/.test(loader) || file.with?.type || !wanted(file.path)) return undefined
    // For a small file, the trips through the thread pool cost several times the read itself.
    const bytes = readFileSync(file.path)
    return bytes.includes(MACRO_MODULE) ? load(bytes.toString(), file.path, loader) : undefined
  })
  // Expansion removes the import, so one that is left was loaded by another plugin, or left out.
  build.onResolve({ filter: new RegExp(`^${MACRO_MODULE}$`) }, ({ importer }) =>
    importer ? { errors: [{ text: UNEXPANDED }] } : undefined,
  )
}

/** esbuild counts columns in bytes, from 0. */
function toMessage({
  code,
  message,
  mend,
  file,
  line,
  column,
  length,
  reachedFrom,
  note,
}: Diagnostic): PartialMessage {
  const lineText =
    readText(file)
      ?.replace(/^\uFEFF/, '')
      .split(/\r\n?|\n/)[line - 1] ?? ''
  const bytes = (from: number, to: number): number => Buffer.byteLength(lineText.slice(from, to))
  return {
    text: `${code}: ${message}`,
    location: {
      file,
      line,
      lineText,
      column: bytes(0, column - 1),
      length: bytes(column - 1, column - 1 + length),
    },
    notes: [note, reachedFrom && `reached from ${reachedFrom}`, mend].flatMap((text) =>
      text ? { text } : [],
    ),
  }
}
