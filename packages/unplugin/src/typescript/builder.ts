import { type Diagnostic, FieldtagsError, formatDiagnostic } from '@fieldtags/core'
import { absolutePath } from '@fieldtags/core/node'
import { dirname, resolve } from 'pathe'
import type ts from 'typescript'
import { generatedCode } from '../as-written.ts'
import { applyEdits, type TypeScript } from './apply-edits.ts'
import { type Expansions, macroFilesOf } from './expansions.ts'
import { ONLY_JAVASCRIPT, type Program, requireKnownInternals, stateIn } from './internals.ts'

// With `incremental` and in watch mode, TypeScript emits a file again only if a type that it uses
// has changed, and a tag is a comment. No API says otherwise, so this reaches into the program.

/** Ours, among TypeScript's codes. */
const CODE = 0

/** Keeps the output of one compiler run true to the tags, over all the programs that it makes. */
export class Builder {
  readonly #expansions: Expansions
  readonly #ts: TypeScript
  readonly #followed = new WeakSet<ts.Program>()
  /** What each file's macros expanded to when it was last emitted. */
  readonly #emitted = new Map<string, string>()
  readonly #errors = new Map<string, Diagnostic>()
  /** The lists of errors that the compiler was given. It keeps each, and repeats it until one file is saved. */
  readonly #reported: ts.Diagnostic[][] = []

  constructor(expansions: Expansions, ts: TypeScript) {
    requireKnownInternals(ts)
    this.#expansions = expansions
    this.#ts = ts
  }

  /** An error in a macro is reported with the compiler's own. Its file stays unexpanded, and throws if it runs. */
  readonly transformer: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
    this.#emitted.delete(file.fileName)
    try {
      const expansion = this.#expansions.of(file)
      if (!expansion) return file
      const result = applyEdits(expansion.edits, file, context, this.#ts)
      this.#emitted.set(file.fileName, generatedCode(expansion.edits).join('\0'))
      return result
    } catch (error) {
      if (!(error instanceof FieldtagsError)) throw error
      for (const one of error.diagnostics) this.#errors.set(formatDiagnostic(one, '/'), one)
      return file
    }
  }

  /** Call this before a program is emitted. It gives whether the program is new. */
  follow(program: Program): boolean {
    if (this.#followed.has(program)) return false
    this.#withdrawErrors()
    this.#followed.add(program)
    this.#expansions.refresh()
    this.#errors.clear()
    this.#emitOutdatedFilesToo(program)
    this.#keepMacroFilesPending(program)
    return true
  }

  /** Only a call from the builder has the host's other transformers, which those files need too. */
  #emitOutdatedFilesToo(program: Program): void {
    const method = program.originalEmit ? 'originalEmit' : 'emit'
    const emit = program[method]!
    const said = new Set<string>()
    let caughtUp = false
    program[method] = (...parameters) => {
      const result = emit(...parameters)
      const [target, write, cancellation, , transformers] = parameters
      // A sixth argument says that the builder only wants to know whether types have changed.
      if (target && transformers?.before?.length && !parameters.at(5) && !caughtUp) {
        caughtUp = true
        for (const file of macroFilesOf(program))
          if (this.#isOutdated(file)) emit(file, write, cancellation, ONLY_JAVASCRIPT, transformers)
      }
      const errors = [...this.#errors].filter(([key]) => !said.has(key) && said.add(key))
      if (errors.length === 0) return result
      const root = absolutePath(program.getCurrentDirectory())
      const ours = errors.map(([, error]) => this.#error(formatDiagnostic(error, root)))
      const diagnostics = [...result.diagnostics, ...ours]
      this.#reported.push(diagnostics)
      return { ...result, diagnostics }
    }
  }

  /** So the next process emits them even if no source has changed, as after a new setting. */
  #keepMacroFilesPending(program: Program): void {
    const { getBuildInfo } = program
    const path = this.#ts.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions())
    if (!getBuildInfo || !path) return
    program.getBuildInfo = (...parameters) => {
      const info = this.#withoutErrors(() => getBuildInfo(...parameters))
      const state = stateIn(info)
      if (!state) return info
      const files = new Set(macroFilesOf(program).map(({ fileName }) => this.#key(fileName)))
      const ids = state.fileNames.flatMap((name, index) =>
        files.has(this.#key(resolve(dirname(path), name))) ? index + 1 : [],
      )
      const others = (state.affectedFilesPendingEmit ?? []).filter(
        (entry) => !ids.includes([entry].flat()[0]!),
      )
      if (ids.length > 0) state.affectedFilesPendingEmit = [...others, ...ids]
      return info
    }
  }

  /** They are found again for as long as they hold. */
  #withdrawErrors(): void {
    for (const list of this.#reported)
      list.splice(0, list.length, ...list.filter(({ code }) => code !== CODE))
  }

  #withoutErrors(getBuildInfo: () => object): object {
    // The compiler asserts that no list is empty.
    for (const list of this.#reported) list.push(this.#error(''))
    const info = getBuildInfo()
    this.#withdrawErrors()
    const state = stateIn(info)
    const kept = state?.emitDiagnosticsPerFile
      ?.map(([id, list]): [number, typeof list] => [id, list.filter(({ code }) => code !== CODE)])
      .filter(([, list]) => list.length > 0)
    if (state) state.emitDiagnosticsPerFile = kept?.length ? kept : undefined
    return info
  }

  #key(path: string): string {
    const absolute = absolutePath(path)
    return this.#ts.sys.useCaseSensitiveFileNames ? absolute : absolute.toLowerCase()
  }

  #isOutdated(file: ts.SourceFile): boolean {
    try {
      const expansion = this.#expansions.of(file)
      return (
        !!expansion &&
        generatedCode(expansion.edits).join('\0') !== this.#emitted.get(file.fileName)
      )
    } catch (error) {
      if (error instanceof FieldtagsError) return true
      throw error
    }
  }

  #error(text: string): ts.Diagnostic {
    const nowhere = { file: undefined, start: undefined, length: undefined }
    const category = this.#ts.DiagnosticCategory.Error
    return { ...nowhere, category, code: CODE, messageText: `[fieldtags] ${text}` }
  }
}
