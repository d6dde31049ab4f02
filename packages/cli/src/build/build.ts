import { type Expansion, FieldtagsError, type Project, type Settings } from '@fieldtags/core'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
import { absolutePath, createProject } from '@fieldtags/core/node'
import { type DeclarationFile, planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import { foldersFrom } from '@fieldtags/core/node/folders'
import { type CompilerFlags, isFile } from '@fieldtags/core/node/tsconfig'
import { writeGenerated } from '@fieldtags/core/node/write'
import { parseTsconfig } from 'get-tsconfig'
import { dirname, relative, resolve } from 'pathe'
import { report } from '../terminal.ts'
import { UsageError } from '../usage.ts'
import { type Compiler, loadCompiler, type Source } from './compiler.ts'
import { optionsIn } from './flags.ts'
import { isCompiled } from './outputs.ts'
import { isSolution } from './projects.ts'

/** One TypeScript project, which can be compiled again and again. */
export class Build {
  /** Every file that a run has read or looked for. */
  readonly inputs = new Set<string>()
  readonly tsconfig: string
  readonly project: Project
  readonly #root: string
  readonly #compiler: Compiler
  readonly #flags: CompilerFlags
  readonly #sharesFolder: boolean
  #outputFolders: string[] = []
  #declarationFile?: string

  /** `flags` are tsc's. `sharesFolder` says that another project of this build has its tsconfig beside this one. */
  constructor(
    tsconfig: string,
    flags: readonly string[],
    settings: Settings,
    sharesFolder: boolean,
  ) {
    this.tsconfig = tsconfig
    this.#root = dirname(tsconfig)
    this.#compiler = loadCompiler(this.#root, flags)
    this.#flags = { directory: this.#root, options: optionsIn(flags) }
    this.#sharesFolder = sharesFolder
    this.project = createProject({ ...settings, tsconfig }, undefined, undefined, this.#flags)
  }

  /** Gives tsc's exit status. An error in a macro is thrown, and then nothing is emitted. */
  run(): number {
    this.project.refresh()
    this.#readConfig()
    this.#declare()
    const compilation = this.#compiler(this.tsconfig)
    for (const path of compilation.paths) this.inputs.add(path)
    return compilation.run(this.#expand(compilation.macroFiles))
  }

  isOutput(path: string): boolean {
    return path === this.#declarationFile || isCompiled(path, this.#outputFolders)
  }

  close(): void {
    this.project.close()
  }

  #readConfig(): void {
    const { host } = this.project
    const { files: read } = this.project.reporting(() =>
      host.configOf(this.tsconfig, this.tsconfig),
    )
    for (const path of read) this.inputs.add(path)
    const config = parseTsconfig(this.tsconfig)
    // `tsc -p` succeeds on such a file, and compiles nothing.
    if (isSolution(config)) {
      const commands = config.references!.map(
        ({ path }) => `\n  fieldtags build -p ${relative('.', resolve(this.#root, path))}`,
      )
      throw new UsageError(
        `${relative('.', this.tsconfig)} only refers to other projects. Build them all with -b, or one of them:${commands.join('')}`,
      )
    }
    const { outDir, declarationDir } = { ...config.compilerOptions, ...this.#flags.options }
    this.#outputFolders = [outDir, declarationDir]
      .flatMap((folder) => (folder ? resolve(this.#root, folder) : []))
      .filter((folder) => !`${this.#root}/`.startsWith(`${folder}/`))
  }

  /** Its errors are those of macro calls, which the expansion reports. */
  #declare(): void {
    const file = this.#planDeclarations()
    this.#declarationFile = file.path
    // Beside tsconfig.app.json, tsconfig.node.json sees no macro, and would leave the file empty.
    if (this.#sharesFolder && !isIncluded(file)) return
    report(file.warnings)
    writeGenerated(file.path, file.text)
  }

  /** A tsconfig in a folder of its own, such as `build`, sees the file among the package's sources. */
  #planDeclarations(): DeclarationFile {
    const beside = planDeclarationFile(this.project, this.#root)!
    if (isIncluded(beside)) return beside
    const home = foldersFrom(this.#root).find((folder) => isFile(resolve(folder, 'package.json')))
    const inPackage = home && home !== this.#root && planDeclarationFile(this.project, home)
    return inPackage && isIncluded(inPackage) ? inPackage : beside
  }

  #expand(files: readonly Source[]): Map<string, Expansion> {
    const expansions = new Map<string, Expansion>()
    const problems: Problem[] = []
    for (const { fileName, text } of files) {
      try {
        const expansion = this.project.expand(text, absolutePath(fileName))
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

function isIncluded({ warnings }: DeclarationFile): boolean {
  return !warnings.some(({ code }) => code === 'dts-not-included')
}
