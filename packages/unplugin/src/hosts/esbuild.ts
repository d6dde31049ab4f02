import { readFile } from 'node:fs/promises'
import { type Diagnostic, FieldtagsError, mayUseMacros } from '@fieldtags/core'
import { absolutePath, createProject, readText } from '@fieldtags/core/node'
import type { Loader, OnLoadResult, PartialMessage, PluginBuild } from 'esbuild'
import { extname } from 'pathe'
import type { UnpluginOptions } from 'unplugin'
import { DeclarationFile } from '../declaration-file.ts'
import { fileFilter } from '../filter.ts'
import { withInlineMap } from '../inline-map.ts'
import type { Options } from '../options.ts'

export function esbuildHooks(options: Options): Omit<UnpluginOptions, 'name'> {
  return { esbuild: { setup: (build) => setup(build as PluginBuild, options) } }
}

function setup(build: PluginBuild, options: Options): void {
  const root = build.initialOptions.absWorkingDir ?? process.cwd()
  const project = createProject(options, root)
  const declarations = new DeclarationFile(project, options, root)
  const wanted = fileFilter(options)

  build.onStart(() => project.refresh())
  build.onEnd(async ({ errors }) => {
    if (errors.length === 0) await declarations.write()
  })
  // esbuild lets only one plugin load a file, so files without macros are left to the others.
  build.onLoad(
    { filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: 'file' },
    async ({ path }): Promise<OnLoadResult | undefined> => {
      if (!wanted(path)) return undefined
      const source = await readFile(path, 'utf8')
      if (!mayUseMacros(source)) return undefined
      try {
        const result = await project.transform(source, absolutePath(path))
        if (!result) return undefined
        const loader =
          build.initialOptions.loader?.[extname(path)] ??
          (extname(path).replace(/^\.[cm]?/, '') as Loader)
        return { contents: withInlineMap(result), loader, watchFiles: result.dependencies }
      } catch (error) {
        if (!(error instanceof FieldtagsError)) throw error
        return {
          errors: error.diagnostics.map(toMessage),
          watchFiles: [path, ...error.dependencies],
        }
      }
    },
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
    notes: [...(reachedFrom ? [{ text: `reached from ${reachedFrom}` }] : []), { text: mend }],
  }
}
