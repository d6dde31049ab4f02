import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { type Expansion, mayUseMacros } from '@fieldtags/core'
import { splice } from '@fieldtags/core/edit/splice'
import { readText } from '@fieldtags/core/node'
import { isDeclarationFile } from '@fieldtags/core/read/script'
import { dirname, join } from 'pathe'
import type { Compiler, Source } from './compiler.ts'
import { withMetadataOf, withOriginalMap } from './emitted-text.ts'
import { writeIfChanged } from './outputs.ts'

// The checkout has the types of TypeScript 6, so what only 7 has is handled untyped here.
// oxlint-disable-next-line no-explicit-any
type Native = any

/**
 * TypeScript 7, which takes no transformers. Its own command checks and emits the user's source.
 * The JavaScript of the files with macros is then replaced by that of their expanded text.
 */
export function nativeCompiler(manifest: string): Compiler {
  const load = createRequire(manifest)
  const tsc = join(dirname(manifest), load(manifest).bin.tsc)
  return (tsconfig) => {
    const api = new (load('typescript/sync').API)({ cwd: dirname(tsconfig) })
    const { options, fileNames, projectReferences } = api.parseConfigFile(tsconfig)
    const programWith = (texts: [string, string][]): Native =>
      api.createSnapshot({
        createPrograms: [
          { rootFiles: fileNames, compilerOptions: options, options: { projectReferences } },
        ],
        fileSystem:
          texts.length > 0 ? load('typescript/fs').createFileSystemLayer(texts) : undefined,
      }).operation.createdPrograms[0]
    const written = programWith([])
    const paths: string[] = written.getSourceFileNames()
    const macroFiles = paths
      .filter((path) => !isDeclarationFile(path) && !path.endsWith('.json'))
      .map((fileName) => ({ fileName, text: readText(fileName)?.replace(/^\uFEFF/, '') ?? '' }))
      .filter(({ text }) => mayUseMacros(text))

    const outputsOf = (expansions: ReadonlyMap<string, Expansion>): [string, string][] => {
      const files = macroFiles.filter(({ fileName }) => expansions.has(fileName))
      if (options.noEmit || options.emitDeclarationOnly || files.length === 0) return []
      const expand = ({ fileName, text }: Source): ReturnType<typeof splice> =>
        splice(text, fileName, expansions.get(fileName)!.edits)
      const results = new Map(files.map((file) => [file.fileName, expand(file)]))
      const expanded = programWith([...results].map(([path, { code }]) => [path, code]))
      return [...results].flatMap(([source, { map }]) => {
        const plain =
          options.emitDecoratorMetadata && written.getJavaScriptEmit([source]).outputFiles
        const outputs: [string, Native][] = [...expanded.getJavaScriptEmit([source]).outputFiles]
        return outputs.map(([path, { text }]): [string, string] => {
          const mapped = withOriginalMap(path, text, map)
          return [path, plain ? withMetadataOf(plain.get(path).text, mapped) : mapped]
        })
      })
    }

    return {
      paths,
      macroFiles,
      close: () => api.close(),
      run(expansions) {
        // Made first, so that tsc's unexpanded files are on the disk only for a moment.
        const outputs = outputsOf(expansions)
        const { status, error } = spawnSync(process.execPath, [tsc, '-p', tsconfig], {
          stdio: 'inherit',
        })
        if (error) throw error
        if (status === 0 || !options.noEmitOnError)
          for (const [path, text] of outputs) writeIfChanged(path, text)
        return status ?? 1
      },
    }
  }
}
