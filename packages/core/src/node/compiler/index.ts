import { existsSync } from 'node:fs'
import { dirname, normalize } from 'pathe'
import { type Reads, UNKNOWN } from '../../cache/reads.ts'
import { NOTICE } from '../../declare/notice.ts'
import { Fatal, type Place, problem } from '../../diagnostics/problem.ts'
import { isComponentFile, isDeclarationFile, MACRO_MODULE, scriptOf } from '../../read/script.ts'
import type { Compiler, Compilers, Unavailable } from '../../resolve/compiler/compiler.ts'
import type { SourceFile } from '../../sources.ts'
import { changedSince } from '../changes.ts'
import { readText } from '../host.ts'
import type { Config, Dialect, Engine, Recipe } from './dialect.ts'
import type { CompilerDisk } from './disk.ts'
import { loadEngine, loadOurEngine } from './load.ts'
import { editsSince } from './outdated.ts'
import { compilerOf, realPath, scriptPath } from './program.ts'
import { type Part, partOf } from './roots.ts'

export interface RecordedCompiler extends Compiler {
  /** What its answers about a file were worked out from, beside that file's own text. */
  readsFor(path: string): Reads
  /** When all of those were asked again, if that was part of making it. By `performance.now()`. */
  verifiedAt?: number
}

export interface RecordedCompilers extends Compilers {
  programFor(...parameters: Parameters<Compilers['programFor']>): RecordedCompiler | Unavailable
}

/** A program, and what it was made from. */
interface Running {
  engine: Engine
  compiler: RecordedCompiler
  /** Files that it was given although the tsconfig, or our choice of roots, leaves them out. */
  extra: Set<string>
  texts: Map<string, string>
  /** Every file and folder whose change outdates it. */
  watched: string[]
  started: number
  confirmed: boolean
  /** The program with these texts and the disk's edits, unless more than the text of its files has changed. */
  revise(texts: ReadonlyMap<string, string>): Program | undefined
}

type Program = Pick<Running, 'compiler' | 'watched' | 'revise'>

/**
 * A build can have several projects, such as a loader's and its plugin's, and even two copies of
 * this module. They share the compilers. A new project knows nothing of the disk, so it refreshes.
 */
export function sharedCompilers(): RecordedCompilers {
  const key = Symbol.for(`fieldtags.compilers ${dirname(import.meta.url)}`)
  const compilers = ((globalThis as Record<symbol, RecordedCompilers>)[key] ??= new NodeCompilers())
  compilers.refresh()
  return compilers
}

/** One program for each tsconfig, of the TypeScript that is installed beside it. */
class NodeCompilers implements RecordedCompilers {
  readonly #running = new Map<string, Running>()

  programFor(
    file: SourceFile,
    configFiles: readonly string[],
    place: Place,
    wanted: readonly string[] = [],
  ): RecordedCompiler | Unavailable {
    const own = this.#programOf(loadEngine, file, configFiles, place, wanted)
    const isSearch = wanted.length > 0
    return 'reason' in own && isSearch
      ? this.#programOf(loadOurEngine, file, configFiles, place, wanted)
      : own
  }

  #programOf(
    load: (directory: string) => Engine | Unavailable,
    file: SourceFile,
    configFiles: readonly string[],
    place: Place,
    wanted: readonly string[],
  ): RecordedCompiler | Unavailable {
    const [tsconfig] = configFiles
    const directory = dirname(tsconfig ?? file.path)
    const key = `${load === loadEngine} ${tsconfig ?? directory}`
    const old = this.#running.get(key)
    // A text that was given before the last refresh may be that of an editor's tab that is closed by now.
    const texts = new Map(old?.confirmed ? old.texts : [])
    const text = textFor(file)
    if (text === undefined) texts.delete(file.path)
    else texts.set(file.path, text)
    if (old && !old.confirmed) old.confirmed = !changedSince(old.watched, old.started)
    const hasWanted = wanted.every((path) => old?.extra.has(path))
    if (hasWanted && old?.confirmed && holds(old, file.path, texts)) return old.compiler

    const started = Date.now()
    const revised = hasWanted && old?.compiler.file(file.path) ? old.revise(texts) : undefined
    if (revised?.compiler.file(file.path)) {
      this.#running.set(key, { ...old!, ...revised, texts, started, confirmed: true })
      return revised.compiler
    }
    const engine = this.#engineAfter(old, key) ?? load(directory)
    if ('reason' in engine) return engine
    try {
      const { disk } = engine
      if (engine.rereads) disk.restart()
      const foreseen = foresee(tsconfig, disk)
      const config = engine.readConfig(tsconfig)
      if (config.errors[0]) throw unreadable(tsconfig, config.errors[0], place)
      const extra = new Set([...(old?.extra ?? []), file.path, ...wanted])
      // A second file that our roots miss is a sign that a command is going through all of them.
      const missed = old?.confirmed && !old.compiler.file(file.path)
      const others = missed ? [...config.fileNames, ...disk.ask('taggedFilesIn', directory)] : []
      for (const path of others) extra.add(normalize(path))
      const parts = start(engine, config, foreseen, extra, texts, configFiles)
      this.#running.set(key, { ...parts, engine, extra, texts, started, confirmed: true })
      return parts.compiler
    } catch (error) {
      engine.close()
      throw error
    }
  }

  refresh(): void {
    for (const running of this.#running.values()) running.confirmed = false
  }

  close(): void {
    for (const { engine } of this.#running.values()) engine.close()
    this.#running.clear()
  }

  #engineAfter(old: Running | undefined, key: string): Engine | undefined {
    this.#running.delete(key)
    if (old?.engine.rereads || old?.confirmed) return old.engine
    old?.engine.close()
    return undefined
  }
}

/** What the compiler must read in the place of the disk's file, if anything. */
function textFor({ path, text }: SourceFile): string | undefined {
  const bare = (content: string | undefined): string | undefined => content?.replace(/^\uFEFF/, '')
  return bare(readText(path)) === bare(text) ? undefined : text
}

function holds({ compiler, texts }: Running, path: string, given: Running['texts']): boolean {
  const isSame =
    texts.size === given.size && [...given].every(([one, text]) => texts.get(one) === text)
  return isSame && compiler.file(path) !== undefined
}

function unreadable(tsconfig: string | undefined, reason: string, place: Place): Fatal {
  const at = tsconfig ? { file: { path: tsconfig, text: '' }, start: 0, end: 0 } : place
  return new Fatal(problem('invalid-setting', at, `A tsconfig can't be read: ${reason}`))
}

function start(
  engine: Engine,
  config: Config,
  foreseen: ReadonlyMap<string, Part>,
  extra: ReadonlySet<string>,
  given: ReadonlyMap<string, string>,
  configFiles: readonly string[],
): Program {
  const listed = config.fileNames.map(normalize)
  const { disk } = engine
  const { roots, ambient } = chooseRoots(listed, foreseen, disk)
  const components = componentsBeside(extra, disk)
  const textsWith = (others: typeof given): Map<string, string> =>
    new Map([...components, ...others].map(asScript))
  const scripts = [...textsWith(given)].flatMap(([path, text]) =>
    text.includes(MACRO_MODULE) ? path : [],
  )
  const present = [...extra].filter((path) => given.has(path) || disk.ask('isFile', path))
  const fileNames = [...new Set([...roots, ...scripts, ...present.map(scriptPath)])].filter(
    (path) => !isOurs(path),
  )
  const { strict, strictNullChecks: checksNulls = strict } = config.options
  const watched = new Set([...configFiles, ...watchedFor(listed)])

  const programOf = (others: typeof given, earlier?: Recipe['earlier']): Program => {
    const texts = textsWith(others)
    const recipeWith = (strictNullChecks: boolean): Recipe => ({
      ...config,
      options: {
        ...config.options,
        // Without the first, the compiler forgets every null that a type declares. Without the
        // second, `let rows = []` doesn't take the type of what is put into it.
        strictNullChecks,
        noImplicitAny: true,
        ...(present.some((path) => /\.[cm]?jsx?$/.test(path)) && { allowJs: true }),
      },
      fileNames,
      texts,
    })
    const dialect = engine.start({ ...recipeWith(true), earlier })
    const unwatched = dialect.paths.filter(
      (path) => !watched.has(path) && !dialect.isStandard(path),
    )
    for (const path of watchedFor(unwatched)) watched.add(path)
    const { reads } = disk
    // No later build can tell what text a bundler gave for another file.
    const readsFor = (path: string): Reads =>
      [...others.keys()].every((other) => other === path) ? reads : UNKNOWN
    const withoutNullChecks = checksNulls ? undefined : lazily(engine, recipeWith(false), ambient)
    const compiler: RecordedCompiler = {
      ...compilerOf(dialect, ambient),
      readsFor,
      withoutNullChecks,
    }
    return {
      compiler,
      watched: [...watched],
      revise: (next) => revise(dialect, reads, texts, next),
    }
  }

  const revise = (
    dialect: Dialect,
    reads: Reads,
    texts: typeof given,
    next: typeof given,
  ): Program | undefined => {
    const verifiedAt = performance.now()
    const isSource = (path: string): boolean => !path.endsWith('.json') && !!dialect.file(path)
    const edits = engine.rereads ? editsSince(reads, isSource) : undefined
    if (!edits) return undefined
    disk.restart()
    for (const line of edits.holding) disk.reads.lines.add(line)
    const changed = new Set([...edits.edited, ...texts.keys(), ...textsWith(next).keys()])
    const program = programOf(next, { dialect, changed })
    program.compiler.verifiedAt = verifiedAt
    return program
  }

  return programOf(given)
}

function lazily(engine: Engine, recipe: Recipe, ambient: readonly string[]): () => Compiler {
  let compiler: Compiler | undefined
  return () => (compiler ??= compilerOf(engine.start(recipe), ambient))
}

/** A folder changes when a file comes or goes, which can give an import another target. */
function watchedFor(paths: readonly string[]): string[] {
  const folders = [...new Set(paths.map(dirname))]
  return [...paths.map(realPath), ...folders, ...folders.flatMap(manifestsAbove)]
}

/** Notes which files the compiler may list, in a way that a later build can repeat without it. */
function foresee(tsconfig: string | undefined, disk: CompilerDisk): ReadonlyMap<string, Part> {
  try {
    if (tsconfig) return disk.ask('listing', tsconfig)
    disk.ask('workingFolder', '')
  } catch {
    // Nothing is cached then. If the tsconfig is broken, the compiler says how.
  }
  return new Map()
}

/** The files that can hold a call or a tag, and those that count without being imported. */
function chooseRoots(
  listed: string[],
  foreseen: ReadonlyMap<string, Part>,
  disk: CompilerDisk,
): { roots: string[]; ambient: string[] } {
  const roots: string[] = []
  const ambient: string[] = []
  const unlisted = new Set(foreseen.keys())
  for (const path of listed) {
    if (path.endsWith('.json')) continue
    const part = foreseen.get(path) ?? partOf(path)
    if (!unlisted.delete(path) && part !== 'generated') disk.reads.spoiled = true
    if (part === 'ambient') ambient.push(path)
    if (part === 'ambient' || part === 'tagged') roots.push(path)
  }
  // The tsconfig may leave these out, or they may have gone in the meantime.
  for (const path of unlisted) disk.ask('isFile', path)
  return { roots, ambient }
}

/** The declaration file is made from the compiler's answers, so it must not go into them. */
function isOurs(path: string): boolean {
  return isDeclarationFile(path) && !!readText(path)?.slice(0, 100).includes(NOTICE)
}

/** Once one component is asked about, the others of its package come along, to save a program each. */
function componentsBeside(asked: ReadonlySet<string>, disk: CompilerDisk): [string, string][] {
  const component = [...asked].find(isComponentFile)
  if (!component) return []
  const home = dirname(manifestsAbove(dirname(component))[0] ?? component)
  return [...new Set([...disk.ask('componentsIn', home), ...asked])]
    .filter(isComponentFile)
    .map((path) => [path, disk.ask('readFile', path) ?? ''])
}

function asScript([path, text]: [string, string]): [string, string] {
  const script = isComponentFile(path) ? scriptOf(path, text).text.padEnd(text.length) : text
  return [scriptPath(path), script.replace(/^\uFEFF/, '')]
}

/** The nearest package.json, which steers imports. */
function manifestsAbove(folder: string): string[] {
  const manifest = `${folder}/package.json`
  if (existsSync(manifest)) return [manifest]
  return dirname(folder) === folder ? [] : manifestsAbove(dirname(folder))
}
