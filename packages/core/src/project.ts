import { diagnose, FieldtagsError, formatDiagnostic } from './diagnostics/diagnostic.ts'
import { Fatal, isError } from './diagnostics/problem.ts'
import type { Edit } from './edit/edits.ts'
import { type SourceMap, splice } from './edit/splice.ts'
import type { SharedModule } from './emit/shared.ts'
import { type CheckedFile, checkFile } from './expand/file.ts'
import type { Reader } from './read/reader.ts'
import { MACRO_MODULE } from './read/script.ts'
import type { InferringHost } from './resolve/inferred/compiler.ts'
import { Workspace } from './resolve/modules/workspace.ts'
import { type Settings, settingsOfPackage } from './settings.ts'
import { isUndecodedUtf16, type SourceFile, Sources } from './sources.ts'

export interface Expansion {
  edits: Edit[]
  /** The modules that the edits import. There are none unless the project `shares`. */
  shared: SharedModule[]
  /** The other files that the result depends on: types, barrels, package.json and tsconfig. */
  dependencies: string[]
}

export interface TransformResult {
  code: string
  map: SourceMap
  dependencies: string[]
  /** The modules that the code imports, which only a bundler's plugin asks for. */
  shared?: SharedModule[]
}

/** Each round of waiting runs the check again, so a long chain of files is finished without waiting. */
const WAITING_ROUNDS = 6

/** The one pass that every host calls. It keeps parsed files between calls. */
export class Project {
  readonly host: InferringHost
  /** Set by a host that can serve modules of our making, so that files share their code. */
  shares = false
  readonly #sources: Sources
  readonly #settings: Settings
  readonly #warn: (message: string) => void

  /** `settings` are the plugin's, and must have been validated. */
  constructor(
    host: InferringHost,
    reader: Reader,
    settings: Settings = {},
    warn: (message: string) => void = () => {},
  ) {
    this.#warn = warn
    this.host = host
    this.#sources = new Sources(host, reader)
    this.#settings = settings
  }

  /** Call this whenever files may have changed. Each is then compared with the disk at its next use. */
  refresh(): void {
    this.#sources.refresh()
    this.host.compilers?.refresh()
  }

  /** Call this when a build is over. It ends the compiler, if one was needed. */
  close(): void {
    this.host.compilers?.close()
  }

  /** The edits for a file, or `null` if it has no macros. */
  expand(code: string, path: string): Expansion | null {
    if (!mayUseMacros(code)) return null
    return this.reporting(() => {
      const workspace = this.#workspaceFor(code, path, true)
      return workspace && this.#finish(workspace, checkFile(workspace))
    })
  }

  transformSync(code: string, path: string): TransformResult | null {
    return applied(code, path, this.expand(code, path))
  }

  /** The same result, with the parsing done off the main thread if the reader can. */
  async transform(code: string, path: string): Promise<TransformResult | null> {
    if (!mayUseMacros(code)) return null
    if (!this.#sources.canWait) return this.transformSync(code, path)
    let needed: [string, string?][] = [[path, code]]
    for (let round = 0; round < WAITING_ROUNDS; round++) {
      const loads = await Promise.allSettled(
        needed.map(([file, text]) => this.#sources.preload(file, text)),
      )
      // The synchronous run meets the same failure, and reports it with the call that led there.
      if (loads.some(({ status }) => status === 'rejected')) break
      const expansion = this.reporting(() => {
        const workspace = this.#workspaceFor(code, path, false)
        if (!workspace) return null
        const checked = checkFile(workspace)
        needed = [...workspace.unparsed].map((file) => [file])
        return needed.length > 0 ? undefined : this.#finish(workspace, checked)
      })
      if (expansion !== undefined) return applied(code, path, expansion)
    }
    return this.transformSync(code, path)
  }

  /** Runs a tool's own work on a file, with or without macros. `code` defaults to the file on disk. */
  inspect<T>(path: string, work: (workspace: Workspace) => T, code?: string): T {
    return this.reporting(() => {
      const entry =
        code === undefined ? this.#sources.open(path, true) : this.#sources.parse(path, code)
      if (!entry) throw new Error(`${path} can't be read.`)
      return work(
        new Workspace(this.host, this.#sources, entry as SourceFile, this.#settings, true),
      )
    })
  }

  /** The renamings of our tags that may hold in a file. */
  tagNamesFor(path: string): Settings['tagNames'][] {
    return this.reporting(() => [
      this.#settings.tagNames,
      settingsOfPackage(this.host.packageOf(path)).tagNames,
    ])
  }

  #workspaceFor(code: string, path: string, mayParse: boolean): Workspace | null {
    const entry = this.#sources.parse(path, code)
    const { uses, macroImports } = entry.outline
    if (uses.length + macroImports.length === 0) return null
    return new Workspace(this.host, this.#sources, entry, this.#settings, mayParse)
  }

  #finish(workspace: Workspace, { problems, emit }: CheckedFile): Expansion {
    const dependencies = [...workspace.dependencies]
      .filter((file) => file !== workspace.entry.path)
      .sort()
    const { root } = this.host
    const errors = problems.filter(isError)
    if (errors.length > 0) throw new FieldtagsError(errors, root, dependencies)
    for (const warning of diagnose(problems, root)) this.#warn(formatDiagnostic(warning, root))
    return { ...emit(this.shares), dependencies }
  }

  /** Runs work on the pass's model, so that a failure comes out as a `FieldtagsError`. */
  reporting<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      if (!(error instanceof Fatal)) throw error
      throw new FieldtagsError([error.problem], this.host.root, [error.problem.place.file.path])
    }
  }
}

export function mayUseMacros(code: string): boolean {
  return (
    code.includes(MACRO_MODULE) ||
    (isUndecodedUtf16(code) && code.replaceAll('\0', '').includes(MACRO_MODULE))
  )
}

function applied(
  source: string,
  path: string,
  expansion: Expansion | null,
): TransformResult | null {
  if (!expansion) return null
  const { edits, shared, dependencies } = expansion
  return { ...splice(source, path, edits), dependencies, ...(shared.length > 0 && { shared }) }
}
