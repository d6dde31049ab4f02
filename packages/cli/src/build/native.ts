import { randomUUID } from 'node:crypto'
import { type Expansion, mayUseMacros } from '@fieldtags/core'
import { type SourceMap, splice } from '@fieldtags/core/edit/splice'
import { absolutePath, readText } from '@fieldtags/core/node'
import { isDeclarationFile } from '@fieldtags/core/read/script'
import type { TsConfigJson } from 'get-tsconfig'
import { dirname, isAbsolute, join, normalize, parse, relative, resolve } from 'pathe'
import { UsageError } from '../usage.ts'
import type { Compiler, Source } from './compiler.ts'
import { type Emitted, inPlaceOf } from './emitted-text.ts'
import { Mirror } from './mirror.ts'
import { writeIfChanged } from './outputs.ts'
import type { Tsc } from './tsc.ts'

type Options = NonNullable<TsConfigJson['compilerOptions']>

/** What `tsc --showConfig` prints. Its paths start at the tsconfig's folder. */
interface Shown extends TsConfigJson {
  compilerOptions: Options
}

/** One file with macros, compiled from its expanded text. */
interface Replacement {
  /** Where tsc puts its JavaScript. */
  path: string
  emitted: Emitted
  expansion: SourceMap
}

/** With these last on its command line, tsc writes JavaScript and maps to `outDir`, and nothing else. */
const ONLY_JAVASCRIPT = Object.entries({
  noCheck: true,
  noEmitOnError: false,
  composite: false,
  incremental: false,
  tsBuildInfoFile: null,
  declaration: false,
  declarationMap: false,
  declarationDir: null,
  isolatedDeclarations: false,
  inlineSourceMap: false,
  sourceMap: true,
  generateTrace: null,
}).flatMap(([name, value]) => [`--${name}`, String(value)])

/**
 * TypeScript 7, which takes no transformers, and in 7.0 has no API that emits. Its command checks and
 * emits the user's source. The JavaScript of the files with macros is then replaced by what the same
 * command makes of their expanded text.
 */
export function nativeCompiler(tsc: Tsc, flags: readonly string[]): Compiler {
  return (tsconfig) => {
    const words = ['-p', tsconfig, ...flags]
    const shown = tsc.capture([...words, '--showConfig'])
    if (!shown.output.startsWith('{')) throw new UsageError(shown.output.trim())
    const config = JSON.parse(shown.output) as Shown
    const paths = tsc
      .capture([...words, '--listFilesOnly', '--explainFiles', 'false'])
      .output.split(/\r?\n/)
      .filter((line) => isAbsolute(line))
      .map((line) => normalize(line))
    const macroFiles = paths
      .filter((path) => !isDeclarationFile(path) && !path.endsWith('.json'))
      .map((fileName) => ({ fileName, text: readText(fileName)?.replace(/^\uFEFF/, '') ?? '' }))
      .filter(({ text }) => mayUseMacros(text))
    return {
      paths,
      macroFiles,
      run(expansions) {
        const { noEmit, emitDeclarationOnly, noEmitOnError } = config.compilerOptions
        const files = macroFiles.filter(({ fileName }) => expansions.has(fileName))
        // Made first, so that tsc's unexpanded files are on the disk only for a moment.
        const replacements =
          noEmit || emitDeclarationOnly || files.length === 0
            ? []
            : compileExpanded(tsc, flags, tsconfig, config, files, expansions)
        const status = tsc.run(words)
        if (status === 0 || !noEmitOnError) replacements.forEach(replace)
        return status
      },
    }
  }
}

function compileExpanded(
  tsc: Tsc,
  flags: readonly string[],
  tsconfig: string,
  { compilerOptions, files: roots = [], references }: Shown,
  files: readonly Source[],
  expansions: ReadonlyMap<string, Expansion>,
): Replacement[] {
  const directory = dirname(tsconfig)
  const results = files.map(({ fileName, text }) => ({
    source: fileName,
    ...splice(text, fileName, expansions.get(fileName)!.edits),
  }))
  // It lists the files, since `include` would match more once `outDir` is elsewhere.
  const listing = join(directory, `tsconfig.${randomUUID()}.json`)
  const config = { extends: `./${parse(tsconfig).base}`, files: roots, include: [], references }
  const mirror = new Mirror(
    new Map([
      ...results.map(({ source, code }): [string, string] => [source, code]),
      [listing, JSON.stringify(config)],
      // Paths in flags start at the working folder, which must be there.
      [absolutePath(`.${randomUUID()}`), ''],
    ]),
  )
  try {
    // With the disk's root as `rootDir`, no output can land beside its source.
    const top = parse(mirror.output).root
    const places = ['--rootDir', top, '--outDir', mirror.output]
    const { output } = tsc.capture(
      ['-p', mirror.pathOf(listing), ...flags, ...ONLY_JAVASCRIPT, ...places],
      mirror.pathOf(absolutePath('.')),
    )
    return results.flatMap(({ source, map }) => {
      const made = join(mirror.output, relative(top, mirror.pathOf(source)))
      const [text, json] = ['', '.map'].map((more) =>
        readText(asJavaScript(made, compilerOptions) + more),
      )
      const path = outputOf(source, directory, compilerOptions)
      if (text !== undefined && json !== undefined)
        return { path, emitted: { text, map: json }, expansion: map }
      // The source of another package is read, and not compiled.
      if (!roots.some((root) => resolve(directory, root) === source)) return []
      throw new UsageError(`TypeScript didn't compile the expanded ${source}.\n${output}`.trim())
    })
  } finally {
    mirror.remove()
  }
}

function outputOf(source: string, directory: string, options: Options): string {
  const { outDir, rootDir = '.' } = options
  const below = relative(resolve(directory, rootDir), source)
  const isMoved = outDir !== undefined && !below.startsWith('../')
  return asJavaScript(isMoved ? resolve(directory, outDir, below) : source, options)
}

function asJavaScript(source: string, { jsx }: Options): string {
  return source.replace(/\.([cm]?)[jt]s(x?)$/, (_, flavour: string, x: string) =>
    jsx === 'preserve' ? `.${flavour}js${x}` : `.${flavour}js`,
  )
}

function replace({ path, emitted, expansion }: Replacement): void {
  const text = readText(path)
  // tsc won't write over a source, as with `allowJs` and no `outDir`. It has said so.
  if (text === undefined || text.replace(/^\uFEFF/, '') === expansion.sourcesContent?.[0]) return
  const result = inPlaceOf({ text, map: readText(`${path}.map`) }, emitted, expansion)
  writeIfChanged(path, result.text)
  if (result.map !== undefined) writeIfChanged(`${path}.map`, result.map)
}
