/** All that a piece of work has asked of the outside world, with the answers that it got. */
export class Reads {
  /** Each is a question with its answer. */
  readonly lines = new Set<string>()
  /** The reads of earlier work whose results it has used. */
  readonly parts = new Set<Reads>()
  /** Set if something went into the work that can't be asked again. */
  spoiled = false
}

export const UNKNOWN: Reads = Object.assign(new Reads(), { spoiled: true })

/** Puts a question and its answer into one line. */
export type LineOf = (question: readonly unknown[], answer: unknown) => string

/** A remembered table that its user may be about to fill. */
interface Filling {
  table: { size: number }
  size: number
  owner: Reads
  since: Reads
}

/** Notes reads for whatever work is running. The pass is synchronous, so that is one at a time. */
export class Recorder {
  readonly lineOf: LineOf
  #current?: Reads
  #fillings: Filling[] = []

  constructor(lineOf: LineOf) {
    this.lineOf = lineOf
  }

  get active(): boolean {
    return this.#current !== undefined
  }

  /** Runs work with its reads going into `reads`. They count for the work around it too. */
  during<T>(reads: Reads, work: () => T): T {
    this.include(reads)
    const outer = this.#current
    this.#current = reads
    try {
      return work()
    } finally {
      this.#current = outer
      if (!outer) {
        this.#settle()
        this.#fillings = []
      }
    }
  }

  /** Runs work whose reads the caller notes in another form. */
  unnoted<T>(work: () => T): T {
    const outer = this.#current
    this.#current = undefined
    try {
      return work()
    } finally {
      this.#current = outer
    }
  }

  note(line: string): void {
    this.#current?.lines.add(line)
    for (const { since } of this.#settle()) since.lines.add(line)
  }

  include(reads: Reads): void {
    this.#current?.parts.add(reads)
    for (const { since } of this.#settle()) since.parts.add(reads)
  }

  /** Asks a question. One that throws has no answer to compare later. */
  asking<T>(question: () => T): T {
    try {
      return question()
    } catch (error) {
      this.include(UNKNOWN)
      throw error
    }
  }

  /** If the table grows, all that is read from now until then becomes a part of `owner`. */
  follow(table: { size: number }, owner: Reads): void {
    if (!this.active) owner.spoiled = true
    else if (!this.#settle().some((filling) => filling.table === table))
      this.#fillings.push({ table, size: table.size, owner, since: new Reads() })
  }

  #settle(): readonly Filling[] {
    for (const filling of this.#fillings) {
      if (filling.table.size === filling.size) continue
      filling.owner.parts.add(filling.since)
      Object.assign(filling, { size: filling.table.size, since: new Reads() })
    }
    return this.#fillings
  }
}
