import { absolutePath } from '@fieldtags/core/node'
import {
  applyEdits,
  complaintAboutOutput,
  type TypeScript,
} from '@fieldtags/unplugin/typescript/apply-edits'
import { macroFilesOf } from '@fieldtags/unplugin/typescript/expansions'
import { ONLY_JAVASCRIPT } from '@fieldtags/unplugin/typescript/internals'
import type ts from 'typescript'
import { UsageError } from '../usage.ts'
import type { Compiler } from './compiler.ts'
import { writeIfChanged } from './outputs.ts'

/** What `tsc` itself is made of. Versions 5.4 to 6 export these without declaring them. */
interface Internals {
  convertToOptionsWithAbsolutePaths(
    options: ts.CompilerOptions,
    absolute: (path: string) => string,
  ): ts.CompilerOptions
  createDiagnosticReporter(system: ts.System, pretty: boolean): ts.DiagnosticReporter
  getErrorSummaryText(count: number, files: unknown, newLine: string, host: ts.System): string
  emitFilesAndReportErrorsAndGetExitStatus(
    program: ts.BuilderProgram,
    report: ts.DiagnosticReporter,
    write: (line: string) => void,
    summarize: ((count: number, files: unknown) => void) | undefined,
    writeFile: undefined,
    cancellation: undefined,
    onlyDeclarations: undefined,
    transformers: ts.CustomTransformers,
  ): number
}

/** TypeScript 5 and 6. One program of the user's source is checked, and emitted with its tree edited. */
export function classicCompiler(ts: TypeScript & Internals, flags: readonly string[]): Compiler {
  const { sys } = ts
  const overrides = optionsOf(flags, ts)
  let previous: ts.EmitAndSemanticDiagnosticsBuilderProgram | undefined
  return (tsconfig) => {
    const config = ts.getParsedCommandLineOfConfigFile(tsconfig, overrides, {
      ...sys,
      onUnRecoverableConfigFileDiagnostic({ messageText }) {
        throw new UsageError(ts.flattenDiagnosticMessageText(messageText, '\n'))
      },
    })!
    const { options } = config
    const host = ts.createIncrementalCompilerHost(options)
    const builder = ts.createEmitAndSemanticDiagnosticsBuilderProgram(
      config.fileNames,
      options,
      host,
      previous ?? ts.readBuilderProgram(options, host),
      ts.getConfigFileParsingDiagnostics(config),
      config.projectReferences,
    )
    previous = builder
    const program = builder.getProgram()
    const macroFiles = macroFilesOf(program)
    return {
      paths: program.getSourceFiles().map(({ fileName }) => fileName),
      macroFiles,
      run(expansions) {
        const complaint = expansions.size > 0 && complaintAboutOutput(options, ts)
        if (complaint) throw new UsageError(complaint)
        const emitted = new Set<string>()
        const expand: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
          emitted.add(file.fileName)
          const edits = expansions.get(file.fileName)?.edits
          return edits ? applyEdits(edits, file, context, ts) : file
        }
        const transformers = { before: [expand] }
        const pretty = !!(options.pretty ?? (process.stdout.isTTY && !process.env.NO_COLOR))
        const status = ts.emitFilesAndReportErrorsAndGetExitStatus(
          builder,
          ts.createDiagnosticReporter(sys, pretty),
          (line) => sys.write(line + sys.newLine),
          pretty
            ? (count, files) => sys.write(ts.getErrorSummaryText(count, files, sys.newLine, sys))
            : undefined,
          undefined,
          undefined,
          undefined,
          transformers,
        )
        if (
          options.noEmit ||
          options.emitDeclarationOnly ||
          (options.noEmitOnError && status !== 0)
        )
          return status
        // The builder passes over a file whose types are the same, and a tag is no part of a type.
        const write: ts.WriteFileCallback = (path, text, mark) =>
          writeIfChanged(path, mark ? `\uFEFF${text}` : text)
        for (const file of macroFiles) {
          if (!emitted.has(file.fileName))
            program.emit(file, write, undefined, ONLY_JAVASCRIPT, transformers)
        }
        return status
      },
    }
  }
}

function optionsOf(flags: readonly string[], ts: TypeScript & Internals): ts.CompilerOptions {
  const { options, fileNames, errors } = ts.parseCommandLine(flags)
  const [error] = errors
  if (error) throw new UsageError(ts.flattenDiagnosticMessageText(error.messageText, '\n'))
  if (fileNames.length > 0)
    throw new UsageError(`This command compiles a project. List ${fileNames[0]} in a tsconfig.`)
  return ts.convertToOptionsWithAbsolutePaths(options, absolutePath)
}
