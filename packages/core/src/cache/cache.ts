import type { SharedModule } from '../emit/shared.ts'
import type { Reads, Recorder } from './reads.ts'

/** A piece of work whose result can be kept. */
export interface Job {
  /** With the path, it names the result's place. A later result takes the place of an earlier one. */
  kind: string
  path: string
  /** All that the work is given, as opposed to what it reads. */
  inputs: readonly string[]
}

/** Plain data. Its modules are stored apart, since many results have the same ones. */
export interface Result {
  shared: SharedModule[]
}

/** Keeps results from one process to the next. It never throws: what fails is a miss. */
export interface Cache {
  readonly recorder: Recorder
  /** The result of an equal job, if all that it read still gives the same answers. */
  find<T extends Result>(job: Job): T | undefined
  store(job: Job, result: Result, reads: Reads): void
  /** Files may have changed. */
  refresh(): void
}
