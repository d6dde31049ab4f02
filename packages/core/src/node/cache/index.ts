import type { Cache, Job, Result } from '../../cache/cache.ts'
import { type Reads, Recorder } from '../../cache/reads.ts'
import type { SharedModule } from '../../emit/shared.ts'
import { isRecord, type Settings } from '../../settings.ts'
import { DISK } from '../compiler/disk.ts'
import { byContent } from '../changes.ts'
import { readText } from '../host.ts'
import { type CacheFolder, cacheFolderFor } from './folder.ts'
import { digestOf, lineOf, partsOf, summaryOf } from './lines.ts'
import type { WholeHost } from './recording-host.ts'
import { ownVersion } from './versions.ts'

interface Entry {
  /** A digest of the job and the versions. */
  key: string
  lines: string[]
  /** The pieces that hold more lines. */
  lists: string[]
  /** The name of each shared module, and the piece that holds it. */
  modules: [name: string, piece: string][]
  result: object
}

/** Reads of this length, such as a compiler's, are stored once for all entries that have them. */
const LONG_LIST = 32

/** The name and version of a parser. */
export type Parser = () => [name: string, ...versions: unknown[]]

export function diskCache(host: WholeHost, settings: Settings, parser: Parser): Cache | undefined {
  const version = settings.cache === false ? undefined : ownVersion()
  const folder = version && cacheFolderFor(host.root)
  return folder ? new DiskCache(folder, host, settings, version, parser) : undefined
}

/** An entry holds a result, and every question that its work asked. It is valid while all get the same answers. */
class DiskCache implements Cache {
  readonly recorder = new Recorder(lineOf)
  readonly #folder: CacheFolder
  readonly #host: WholeHost
  readonly #forced: boolean
  /** What decides an entry's place, and what makes a new one take it. */
  readonly #identify: () => { place: string; versions: string }
  #identity?: { place: string; versions: string }
  readonly #textSummary = byContent((path) => summaryOf(readText(path)))
  // All that follows holds until the next refresh.
  readonly #holding = new Map<string, boolean>()
  readonly #modules = new Map<string, string>()
  readonly #modulePieces = new Map<string, { code: string; piece: string }>()
  #listPieces = new WeakMap<Reads, { size: number; piece: string }>()

  constructor(
    folder: CacheFolder,
    host: WholeHost,
    { cache, unfiltered: _, ...settings }: Settings,
    version: string,
    parser: Parser,
  ) {
    this.#folder = folder
    this.#host = host
    this.#forced = cache === true
    this.#identify = () => {
      const [name, ...versions] = parser()
      const sorted = Object.entries(settings)
        .filter(([, value]) => value !== undefined)
        .sort()
      return {
        place: JSON.stringify([host.root, name, sorted]),
        versions: JSON.stringify([version, versions]),
      }
    }
  }

  refresh(): void {
    for (const memory of [this.#holding, this.#modules, this.#modulePieces]) memory.clear()
    this.#listPieces = new WeakMap()
  }

  find<T extends Result>(job: Job): T | undefined {
    try {
      const text = this.#isOn(job) ? this.#folder.read(this.#nameOf(job)) : undefined
      if (text === undefined) return undefined
      const { key, lines, lists, modules, result } = JSON.parse(text) as Entry
      const valid =
        key === this.#keyOf(job) &&
        lines.every((line) => this.#holds(line)) &&
        lists.every((piece) => this.#listHolds(piece))
      if (!valid) return undefined
      const shared = modules.map(([name, piece]) => ({ name, code: this.#moduleIn(piece) }))
      return { ...result, shared } as T
    } catch {
      // A piece is gone, or a question now fails. The work itself will report what is wrong.
      return undefined
    }
  }

  store(job: Job, { shared, ...result }: Result, reads: Reads): void {
    const all = new Set([reads])
    for (const one of all) for (const part of one.parts) all.add(part)
    if ([...all].some(({ spoiled }) => spoiled) || !this.#isOn(job)) return
    const lines = new Set<string>()
    const lists: string[] = []
    for (const one of all) {
      if (one !== reads && one.lines.size >= LONG_LIST) lists.push(this.#pieceOfList(one))
      else for (const line of one.lines) lines.add(line)
    }
    const entry: Entry = {
      key: this.#keyOf(job),
      lines: [...lines],
      lists,
      modules: shared.map((module) => [module.name, this.#pieceOfModule(module)]),
      result,
    }
    this.#folder.write(this.#nameOf(job), JSON.stringify(entry))
  }

  /** The package of the root can turn it off, and so can that of the file. */
  #isOn({ path }: Job): boolean {
    const allows = (file: string): boolean => {
      const settings = this.#host.packageOf(file)?.settings
      return !isRecord(settings) || settings.cache !== false
    }
    try {
      return this.#forced || (allows(path) && allows(`${this.#host.root}/package.json`))
    } catch {
      return false
    }
  }

  #nameOf({ kind, path }: Job): string {
    return digestOf(JSON.stringify([(this.#identity ??= this.#identify()).place, kind, path]))
  }

  #keyOf({ inputs }: Job): string {
    return digestOf((this.#identity ??= this.#identify()).versions + inputs.map(digestOf).join())
  }

  #holds(line: string): boolean {
    let holds = this.#holding.get(line)
    if (holds === undefined) {
      const { name, parameters, summary } = partsOf(line)
      this.#holding.set(line, (holds = this.#ask(name, parameters) === summary))
    }
    return holds
  }

  #ask(name: string, parameters: unknown[]): string {
    if (name === 'readFile') return this.#textSummary(parameters[0] as string)
    const owner = Object.hasOwn(DISK, name) ? DISK : this.#host
    return summaryOf(Reflect.apply(Reflect.get(owner, name), owner, parameters))
  }

  #listHolds(piece: string): boolean {
    if (!this.#holding.has(piece)) {
      const lines = this.#readPiece<string[]>(piece)
      this.#holding.set(
        piece,
        lines.every((line) => this.#holds(line)),
      )
    }
    return this.#holding.get(piece)!
  }

  #moduleIn(piece: string): string {
    if (!this.#modules.has(piece)) this.#modules.set(piece, this.#readPiece<string>(piece))
    return this.#modules.get(piece)!
  }

  /** A compiler may go on reading, so its list can have grown since the last entry. */
  #pieceOfList(reads: Reads): string {
    const { size } = reads.lines
    if (this.#listPieces.get(reads)?.size !== size)
      this.#listPieces.set(reads, { size, piece: this.#writePiece([...reads.lines].sort()) })
    return this.#listPieces.get(reads)!.piece
  }

  #pieceOfModule({ name, code }: SharedModule): string {
    if (this.#modulePieces.get(name)?.code !== code)
      this.#modulePieces.set(name, { code, piece: this.#writePiece(code) })
    return this.#modulePieces.get(name)!.piece
  }

  /** A piece is named by its content, so equal ones are stored once. */
  #writePiece(value: unknown): string {
    const text = JSON.stringify(value)
    const piece = digestOf(text)
    if (this.#folder.read(piece) !== text) this.#folder.write(piece, text)
    return piece
  }

  #readPiece<T>(piece: string): T {
    const text = this.#folder.read(piece)
    if (text === undefined) throw new Error(`The cache has lost ${piece}.`)
    return JSON.parse(text) as T
  }
}
