import { type Expansion, FieldtagsError, type Project, type Settings } from '@fieldtags/core'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
import { absolutePath, createProject } from '@fieldtags/core/node'
import { planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import { writeGenerated } from '@fieldtags/core/node/write'
import { parseTsconfig } from 'get-tsconfig'
import { dirname, relative, resolve } from 'pathe'
import { report } from '../terminal.ts'
import { UsageError } from '../usage.ts'
import { type Compiler, loadCompiler, type Source } from './compiler.ts'
import { isCompiled } from './outputs.ts'

/** One TypeScript project, which can be compiled again and again. */
export class Build {
  /** Every file that a run has read or looked for. */
  readonly inputs = new Set<string>()
  readonly #tsconfig: string
  readonly #root: string
  readonly #project: Project
  readonly #compiler: Compiler
  #outputFolders: string[] = []
  #declarationFile?: string

  constructor(tsconfig: string, settings: Settings) {
    this.#tsconfig = tsconfig
    this.#root = dirname(tsconfig)
    this.#compiler = loadCompiler(this.#root)
    this.#project = createProject({ ...settings, tsconfig })
  }

  /** Gives tsc's exit status. An error in a macro is thrown, and then nothing is emitted. */
  run(): number {
    this.#project.refresh()
    this.#readConfig()
    this.#declare()
    const compilation = this.#compiler(this.#tsconfig)
    try {
      for (const path of compilation.paths) this.inputs.add(path)
      return compilation.run(this.#expand(compilation.macroFiles))
    } finally {
      compilation.close()
    }
  }

  isOutput(path: string): boolean {
    return path === this.#declarationFile || isCompiled(path, this.#outputFolders)
  }

  close(): void {
    this.#project.close()
  }

  #readConfig(): void {
    const { host } = this.#project
    const { files: read } = this.#project.reporting(() =>
      host.configOf(this.#tsconfig, this.#tsconfig),
    )
    for (const path of read) this.inputs.add(path)
    const { compilerOptions = {}, files, include, references } = parseTsconfig(this.#tsconfig)
    // `tsc -p` succeeds on such a file, and compiles nothing.
    if (references?.length && files?.length === 0 && !include?.length) {
      const commands = references.map(
        ({ path }) => `\n  fieldtags build -p ${relative('.', resolve(this.#root, path))}`,
      )
      throw new UsageError(
        `${relative('.', this.#tsconfig)} only refers to other projects. Build each, after those that it refers to:${commands.join('')}`,
      )
    }
    this.#outputFolders = [compilerOptions.outDir, compilerOptions.declarationDir]
      .flatMap((folder) => (folder ? resolve(this.#root, folder) : []))
      .filter((folder) => !`${this.#root}/`.startsWith(`${folder}/`))
  }

  /** Its errors are those of macro calls, which the expansion reports. */
  #declare(): void {
    const file = planDeclarationFile(this.#project, this.#root)!
    this.#declarationFile = file.path
    report(file.warnings)
    writeGenerated(file.path, file.text)
  }

  #expand(files: readonly Source[]): Map<string, Expansion> {
    const expansions = new Map<string, Expansion>()
    const problems: Problem[] = []
    for (const { fileName, text } of files) {
      try {
        const expansion = this.#project.expand(text, absolutePath(fileName))
        if (expansion) expansions.set(fileName, expansion)
        for (const path of expansion?.dependencies ?? []) this.inputs.add(path)
      } catch (error) {
        if (!(error instanceof FieldtagsError)) throw error
        problems.push(...error.problems)
        for (const path of error.dependencies) this.inputs.add(path)
      }
    }
    if (problems.length > 0) throw new FieldtagsError(problems, process.cwd())
    return expansions
  }
}
