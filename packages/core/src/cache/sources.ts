import type { Host } from '../host.ts'
import type { Reader } from '../read/reader.ts'
import { type SourceFile, Sources } from '../sources.ts'
import { Reads, type Recorder } from './reads.ts'

/** Sources that serve many runs of the pass. What one run has left here still counts as read by the next. */
export class SharedSources extends Sources {
  /** While this is set, even a run that was begun without the right to parse long files has it. */
  parsesAll = false
  readonly #recorder: Recorder | undefined
  readonly #lines = new WeakMap<SourceFile, string>()
  readonly #behindFacts = new Map<unknown, Reads>()

  constructor(host: Host, reader: Reader, recorder?: Recorder) {
    super(host, reader)
    this.#recorder = recorder
  }

  override refresh(): void {
    super.refresh()
    this.#behindFacts.clear()
  }

  override open(path: string, parse: boolean): SourceFile | 'unparsed' | undefined {
    const open = (): ReturnType<Sources['open']> => super.open(path, parse || this.parsesAll)
    const recorder = this.#recorder
    if (!recorder?.active) return open()
    // The file may come from memory, so its text is noted here, and not where the disk is read.
    const file = recorder.asking(() => recorder.unnoted(open))
    if (file === 'unparsed') return file
    const line = (file && this.#lines.get(file)) ?? recorder.lineOf(['readFile', path], file?.text)
    if (file) this.#lines.set(file, line)
    recorder.note(line)
    return file
  }

  override remember<T>(key: unknown, work: () => T): T {
    const recorder = this.#recorder
    if (!recorder) return super.remember(key, work)
    const fact = super.remember(key, () => {
      const reads = new Reads()
      this.#behindFacts.set(key, reads)
      return recorder.during(reads, work)
    })
    const reads = this.#behindFacts.get(key)!
    if (fact instanceof Map || fact instanceof Set) recorder.follow(fact, reads)
    recorder.include(reads)
    return fact
  }
}
