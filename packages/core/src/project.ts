import type { Cache, Job, Result } from './cache/cache.ts'
import { Reads } from './cache/reads.ts'
import { SharedSources } from './cache/sources.ts'
import { diagnose, FieldtagsError, formatDiagnostic } from './diagnostics/diagnostic.ts'
import { Fatal, isError } from './diagnostics/problem.ts'
import type { Edit } from './edit/edits.ts'
import { type SourceMap, splice } from './edit/splice.ts'
import type { SharedModule } from './emit/shared.ts'
import { type CheckedCall, checkFile } from './expand/file.ts'
import type { Reader } from './read/reader.ts'
import { MACRO_MODULE } from './read/script.ts'
import type { InferringHost } from './resolve/compiler/compiler.ts'
import { Subjects } from './resolve/inferred/subject.ts'
import { configFor, namedConfig } from './resolve/modules/config.ts'
import { Workspace } from './resolve/modules/workspace.ts'
import { type Settings, settingsOfPackage } from './settings.ts'
import { isUndecodedUtf16, type SourceFile } from './sources.ts'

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

/** What the pass makes of a file. */
interface Outcome extends Omit<Expansion, 'edits'> {
  /** `null` for a file that only mentions the macros' module. */
  edits: Edit[] | null
  warnings: string[]
}

/** The work of an expansion, for the declaration file to go on with. */
interface Kept {
  workspace: Workspace
  calls: CheckedCall[]
  reads: Reads
}

export type Visit = (
  path: string,
  code: string,
  task: (workspace: Workspace, calls?: readonly CheckedCall[]) => void,
) => void

/** Each round of waiting runs the check again, so a long chain of files is finished without waiting. */
const WAITING_ROUNDS = 6

/** About 300 MB. Each file with a call on a large model has its own copy of that. */
const MOST_KEPT_SHAPES = 20_000

/** The one pass that every host calls. It keeps parsed files between calls. */
export class Project {
  readonly host: InferringHost
  /** Set by a host that can serve modules of our making, so that files share their code. */
  shares = false
  readonly #sources: SharedSources
  readonly #cache: Cache | undefined
  #keepsPlans = false
  readonly #kept = new Map<string, Kept>()
  #keptShapes = 0
  readonly #settings: Settings
  readonly #warn: (message: string) => void

  /** `settings` are the plugin's, and must have been validated. */
  constructor(
    host: InferringHost,
    reader: Reader,
    settings: Settings = {},
    warn: (message: string) => void = () => {},
    cache?: Cache,
  ) {
    this.#cache = cache
    this.#warn = warn
    this.host = host
    this.#sources = new SharedSources(host, reader, cache?.recorder)
    this.#settings = settings
  }

  /** Call this whenever files may have changed. Each is then compared with the disk at its next use. */
  refresh(): void {
    this.#sources.refresh()
    this.#cache?.refresh()
    this.#kept.clear()
    this.#keptShapes = 0
    this.host.compilers?.refresh()
  }

  /** Call this when a build is over. It ends the compiler, if one was needed. */
  close(): void {
    this.#kept.clear()
    this.host.compilers?.close()
  }

  /** For a host that writes the declaration file after it has expanded. What that needs is then kept. */
  expectSurvey(): void {
    this.#keepsPlans = true
    this.host.notePlainFiles?.()
  }

  /** The edits for a file, or `null` if it has no macros. */
  expand(code: string, path: string): Expansion | null {
    if (!mayUseMacros(code)) return null
    return this.#deliver(this.#find(code, path) ?? (this.#run(code, path, true) as Outcome))
  }

  transformSync(code: string, path: string): TransformResult | null {
    return applied(code, path, this.expand(code, path))
  }

  /** The same result, with the parsing done off the main thread if the reader can. */
  async transform(code: string, path: string): Promise<TransformResult | null> {
    if (!mayUseMacros(code)) return null
    const outcome = this.#find(code, path) ?? (await this.#runWaiting(code, path))
    return applied(code, path, this.#deliver(outcome))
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

  /**
   * Runs work on many files, or gives its earlier result. `work` gets a way to inspect each, with
   * the calls that its expansion has checked. A result that isn't `lasting` is not stored.
   */
  survey<T extends Result>(
    job: Job,
    work: (visit: Visit) => T,
    lasting: (result: T) => boolean,
  ): T {
    const kept = new Map(this.#kept)
    this.#kept.clear()
    const found = this.#cache?.find<T>(job)
    if (found) return found
    const visit: Visit = (path, code, task) => {
      const earlier = kept.get(path)
      if (earlier?.workspace.entry.text !== code) return this.inspect(path, task, code)
      this.#cache?.recorder.include(earlier.reads)
      this.reporting(() => task(earlier.workspace, earlier.calls))
    }
    const reads = new Reads()
    this.#sources.parsesAll = true
    try {
      const result = this.#recording(reads, () => work(visit))
      if (lasting(result)) this.#cache?.store(job, result, reads)
      return result
    } finally {
      this.#sources.parsesAll = false
    }
  }

  /** The path that the setting `tsconfig` names for a file, if it is set. */
  namedConfigFor(path: string): string | undefined {
    return this.reporting(() => namedConfig(path, this.#settings, this.host)?.path)
  }

  /** The tsconfig that holds for a file. There is none if it is broken, which the file's expansion reports. */
  tsconfigOf(path: string): string | undefined {
    try {
      return configFor(path, this.#settings, this.host).files[0]
    } catch (error) {
      if (error instanceof Fatal) return undefined
      throw error
    }
  }

  /** The renamings of our tags that may hold in a file. */
  tagNamesFor(path: string): Settings['tagNames'][] {
    return this.reporting(() => [
      this.#settings.tagNames,
      settingsOfPackage(this.host.packageOf(path)).tagNames,
    ])
  }

  #find(code: string, path: string): Outcome | undefined {
    return this.#cache?.find(this.#jobFor(code, path))
  }

  #jobFor(code: string, path: string): Job {
    // A file that another tool has changed is expanded in both forms, so each has a place.
    const form = this.#isOnDisk(code, path) ? 'written' : 'given'
    return { kind: `${form} ${this.shares ? 'sharing' : 'alone'}`, path, inputs: [code] }
  }

  #isOnDisk(code: string, path: string): boolean {
    try {
      return this.host.readFile(path) === code
    } catch {
      // A bundler's path needn't be one that a file can have.
      return false
    }
  }

  async #runWaiting(code: string, path: string): Promise<Outcome> {
    let needed: [string, string?][] = [[path, code]]
    for (let round = 0; round < WAITING_ROUNDS && this.#sources.canWait; round++) {
      const loads = await Promise.allSettled(
        needed.map(([file, text]) => this.#sources.preload(file, text)),
      )
      // The synchronous run meets the same failure, and reports it with the call that led there.
      if (loads.some(({ status }) => status === 'rejected')) break
      const outcome = this.#run(code, path, false)
      if (!(outcome instanceof Set)) return outcome
      needed = [...outcome].map((file) => [file])
    }
    return this.#run(code, path, true) as Outcome
  }

  /** Without `mayParse`, it may give the long files that must be parsed first. */
  #run(code: string, path: string, mayParse: boolean): Outcome | Set<string> {
    const reads = new Reads()
    const outcome = this.reporting(() =>
      this.#recording(reads, () => this.#pass(this.#sources.parse(path, code), mayParse, reads)),
    )
    if (!(outcome instanceof Set)) this.#cache?.store(this.#jobFor(code, path), outcome, reads)
    return outcome
  }

  #pass(entry: SourceFile, mayParse: boolean, reads: Reads): Outcome | Set<string> {
    const { uses, macroImports } = entry.outline
    if (uses.length + macroImports.length === 0)
      return { edits: null, shared: [], dependencies: [], warnings: [] }
    const workspace = new Workspace(this.host, this.#sources, entry, this.#settings, mayParse)
    const calls: CheckedCall[] = []
    const { problems, emit } = checkFile(workspace, (call) => calls.push(call))
    if (workspace.unparsed.size > 0) return workspace.unparsed
    const dependencies = [...workspace.dependencies].filter((file) => file !== entry.path).sort()
    const { root } = this.host
    const errors = problems.filter(isError)
    if (errors.length > 0) throw new FieldtagsError(errors, root, dependencies)
    const warnings = diagnose(problems, root).map((warning) => formatDiagnostic(warning, root))
    const emitted = emit(this.shares)
    // Another build in this process may end the compiler, and then its types can't be asked any more.
    this.#keptShapes += calls.reduce((sum, { plan }) => sum + (plan?.shapes.length ?? 0), 0)
    if (this.#keepsPlans && this.#keptShapes <= MOST_KEPT_SHAPES && !calls.some(isInferred))
      this.#kept.set(entry.path, { workspace, calls, reads })
    return { ...emitted, dependencies, warnings }
  }

  #recording<T>(reads: Reads, work: () => T): T {
    return this.#cache ? this.#cache.recorder.during(reads, work) : work()
  }

  #deliver({ edits, shared, dependencies, warnings }: Outcome): Expansion | null {
    for (const warning of warnings) this.#warn(warning)
    return edits && { edits, shared, dependencies }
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

function isInferred({ call: { resolver, subject } }: CheckedCall): boolean {
  return Subjects.of(resolver).isInferred(subject.type.get())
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
