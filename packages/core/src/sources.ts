import { Fatal, problem } from './diagnostics/problem.ts'
import type { Host } from './host.ts'
import { LIMITS } from './limits.ts'
import type { Outline } from './read/outline.ts'
import type { Reader } from './read/reader.ts'
import { type Script, scriptOf } from './read/script.ts'
import { ReadFailure } from './read/syntax.ts'

export interface SourceFile {
  path: string
  text: string
  typescript: boolean
  outline: Outline
}

/** Waiting for a file means checking its importer again, which costs more than parsing a shorter one. */
const WORTH_WAITING = 20_000

/** Parses each file once for each content that it has. Modification times are never trusted. */
export class Sources {
  readonly #host: Host
  readonly #reader: Reader
  readonly #parsed = new Map<string, SourceFile>()
  readonly #parsing = new Map<string, { text: string; done: Promise<unknown> }>()
  /** Files whose content has been compared with the disk since the last refresh. */
  readonly #fresh = new Set<string>()
  readonly #facts = new Map<unknown, unknown>()

  constructor(host: Host, reader: Reader) {
    this.#host = host
    this.#reader = reader
  }

  get canWait(): boolean {
    return this.#reader.readAsync !== undefined
  }

  refresh(): void {
    this.#host.refresh()
    this.#fresh.clear()
    this.#facts.clear()
  }

  /** Keeps a fact that is drawn from several files until the next refresh. */
  remember<T>(key: unknown, work: () => T): T {
    if (!this.#facts.has(key)) this.#facts.set(key, work())
    return this.#facts.get(key) as T
  }

  /** The file as it is on disk, `'unparsed'` if that would take a long parse and `parse` is off. */
  open(path: string, parse: boolean): SourceFile | 'unparsed' | undefined {
    if (this.#fresh.has(path)) return this.#parsed.get(path)
    const text = this.#host.readFile(path)
    if (text === undefined) {
      this.#parsed.delete(path)
      return undefined
    }
    if (!parse && text.length > WORTH_WAITING && this.#parsed.get(path)?.text !== text)
      return 'unparsed'
    const file = this.parse(path, text)
    this.#fresh.add(path)
    return file
  }

  parse(path: string, text: string): SourceFile {
    const known = this.#parsed.get(path)
    if (known?.text === text) return known
    const script = checkedScript(path, text)
    try {
      return this.#keep(path, text, script, this.#reader.read(script))
    } catch (error) {
      throw fatalFor(error, { path, text })
    }
  }

  /** Parses off the main thread. */
  async preload(path: string, text = this.#host.readFile(path)): Promise<void> {
    if (text === undefined || this.#parsed.get(path)?.text === text) return
    let running = this.#parsing.get(path)
    if (running?.text !== text) {
      const script = checkedScript(path, text)
      const done = this.#reader.readAsync!(script).then((outline) =>
        this.#keep(path, text, script, outline),
      )
      this.#parsing.set(path, (running = { text, done }))
    }
    await running.done.catch(() => this.parse(path, text)).finally(() => this.#parsing.delete(path))
  }

  #keep(path: string, text: string, { typescript }: Script, outline: Outline): SourceFile {
    const file = { path, text, typescript, outline }
    this.#parsed.set(path, file)
    // A bundler's text may differ from the disk's, which is what other files must see.
    this.#fresh.delete(path)
    return file
  }
}

function checkedScript(path: string, text: string): Script {
  const place = { file: { path, text: '' }, start: 0, end: 0 }
  if (text.length > LIMITS.fileSize) {
    throw new Fatal(problem('limit-exceeded', place, "The file's length", LIMITS.fileSize))
  }
  if (isUndecodedUtf16(text)) throw new Fatal(problem('unsupported-encoding', place))
  return scriptOf(path, text)
}

export function isUndecodedUtf16(text: string): boolean {
  // oxlint-disable-next-line no-control-regex
  return /\0[^\0]\0[^\0]\0/.test(text.slice(0, 200))
}

function fatalFor(error: unknown, file: { path: string; text: string }): unknown {
  if (error instanceof RangeError) {
    const place = { file, start: 0, end: 0 }
    return new Fatal(
      problem('limit-exceeded', place, 'The nesting of the code', LIMITS.bracketDepth),
    )
  }
  if (!(error instanceof ReadFailure)) return error
  const place = { file, start: error.offset, end: error.offset + 1 }
  return new Fatal(
    error.limit
      ? problem('limit-exceeded', place, error.message, error.limit)
      : problem('syntax-error', place, error.message),
  )
}
