import type { Value } from './value.ts'

/**
 * Runs the analysis to its fixed point. Work waits in a queue, so neither a loop in the user's
 * code nor a long chain of calls deepens the stack.
 */
export class Solver {
  readonly #limit: () => number
  readonly #exceeded: () => Error
  readonly #tasks: (() => void)[] = []
  readonly #decisions: (() => void)[] = []
  #failure?: unknown
  #ids = 0
  #steps = 0

  /** `exceeded` makes the error for a question that takes more than `limit` steps. */
  constructor(limit: () => number, exceeded: () => Error) {
    this.#limit = limit
    this.#exceeded = exceeded
  }

  nextId(): number {
    return this.#ids++
  }

  /** How many cells, values and frames have been made, all of which stay in memory. */
  get size(): number {
    return this.#ids
  }

  /** Counts a value that has come to a cell. */
  spend(): void {
    this.#steps++
  }

  later(task: () => void): void {
    this.#tasks.push(task)
  }

  /** For a choice that depends on what a cell lacks. It is made once no other work is left, innermost first. */
  whenSettled(decide: () => void): void {
    this.#decisions.push(decide)
  }

  /** After a failure the cells are incomplete, so every later question fails too. */
  solve(): void {
    if (this.#failure) throw this.#failure
    const limit = this.#limit()
    try {
      for (this.#steps = 0; ; this.#steps++) {
        const task = this.#tasks.pop() ?? this.#decisions.pop()
        if (!task) return
        if (this.#steps > limit) throw this.#exceeded()
        task()
      }
    } catch (error) {
      throw (this.#failure = error)
    }
  }
}

interface Listener {
  listen(value: Value): void
  seen: number
}

/** The values that can be at one place of the program. It only grows, and is filled only once someone asks. */
export class Cell {
  readonly id: number
  /** What is known so far. Complete only after `demand` and `Solver.solve`. */
  readonly values: Value[] = []
  readonly #solver: Solver
  readonly #listeners: Listener[] = []
  #known?: Set<Value>
  #waiting: (() => void)[] | undefined = []
  #isQueued = false

  constructor(solver: Solver) {
    this.#solver = solver
    this.id = solver.nextId()
  }

  add(value: Value): void {
    if (this.#known ? this.#known.has(value) : this.values.includes(value)) return
    this.#solver.spend()
    this.values.push(value)
    if (this.#known) this.#known.add(value)
    else if (this.values.length > 16) this.#known = new Set(this.values)
    this.#announce()
  }

  /** Calls `listen` with each value, now and later. */
  each(listen: (value: Value) => void): void {
    this.demand()
    this.#listeners.push({ listen, seen: 0 })
    if (this.values.length > 0) this.#announce()
  }

  /** Calls `then` once, as soon as a value passes the test. */
  once(test: (value: Value) => boolean, then: () => void): void {
    let isDone = false
    this.each((value) => {
      if (isDone || !test(value)) return
      isDone = true
      then()
    })
  }

  /** All that `other` holds is here too. */
  include(other: Cell): void {
    if (other !== this) this.whenDemanded(() => other.each((value) => this.add(value)))
  }

  whenDemanded(task: () => void): void {
    if (this.#waiting) this.#waiting.push(task)
    else this.#solver.later(task)
  }

  demand(): void {
    const waiting = this.#waiting
    this.#waiting = undefined
    for (const task of waiting?.reverse() ?? []) this.#solver.later(task)
  }

  #announce(): void {
    if (this.#isQueued || this.#listeners.length === 0) return
    this.#isQueued = true
    this.#solver.later(() => {
      this.#isQueued = false
      for (const listener of this.#listeners) {
        const { length } = this.values
        while (listener.seen < length) listener.listen(this.values[listener.seen++]!)
      }
    })
  }
}
