import { mayUseMacros } from '@fieldtags/core'
import { absolutePath, readText } from '@fieldtags/core/node'
import { poll } from '@fieldtags/core/node/poll'
import { Stamps } from '@fieldtags/core/node/stamps'
import type { Expander } from '../expander.ts'
import { fingerprintOf, type Outcome, outcomeOf } from './fingerprint.ts'

/** A file that a host has built, and what it got from us. */
interface Held {
  expander: Expander
  path: string
  /** As the host handed it over, and as the disk had it then. */
  code: string
  written: string | undefined
  fingerprint: string
  dependencies: string[]
  tsconfig?: string
  /** Set until it has been expanded again, after the last change that could matter. */
  isSuspect: boolean
}

/** A host that keeps giving another result than ours would otherwise rebuild for ever. */
const MOST_REPORTS_IN_A_ROW = 3

/**
 * For watch modes. A host's watcher sees only edits to the files that we name. This looks for every
 * other change, expands the files that it may concern, and reports those whose result differs.
 */
export class Recheck {
  readonly #report: (paths: string[]) => void
  readonly #held = new Map<string, Held>()
  readonly #reports = new Map<string, number>()
  readonly #stamps = new Stamps()
  #stop?: () => void

  /** `report` must make the host build these files again. */
  constructor(report: (paths: string[]) => void) {
    this.#report = report
  }

  /** `key` tells apart the modules that a host makes of one file, as for a server and a browser. */
  hold(key: string, expander: Expander, file: string, code: string, outcome: Outcome): void {
    const path = absolutePath(file)
    const fingerprint = fingerprintOf(outcome)
    const written = readText(path)
    const old = this.#held.get(key)
    // Most watch modes pass every file through us in each build.
    if (old?.fingerprint === fingerprint && old.written === written) return
    const dependencies = outcome?.dependencies ?? []
    const held = { expander, path, code, written, fingerprint, dependencies }
    this.#held.set(key, { ...held, tsconfig: expander.project.tsconfigOf(path), isSuspect: true })
  }

  isHeld(key: string): boolean {
    return this.#held.has(key)
  }

  /** Of the result that the host last got, unless that has been found to be outdated. */
  fingerprintOf(key: string): string | undefined {
    return this.#held.get(key)?.fingerprint
  }

  /** For files that the host is going to build again anyway. */
  release(paths: readonly string[]): void {
    for (const [key, { path }] of this.#held) if (paths.includes(path)) this.#held.delete(key)
  }

  /** Call this when the host is idle. */
  start(): void {
    this.#stop ??= poll(() => (this.#isQuiet() ? () => this.#verify() : undefined))
  }

  stop(): void {
    this.#stop?.()
    this.#stop = undefined
  }

  /** Waiting for a look without changes lets the host's own watcher go first, and an install end. */
  #isQuiet(): boolean {
    const all = [...this.#held.values()]
    const { files, surroundings } = this.#stamps.look(
      all.flatMap(({ path, dependencies }) => [path, ...dependencies]),
      new Map(
        all.flatMap(({ tsconfig, expander }) => (tsconfig ? [[tsconfig, expander.project]] : [])),
      ),
    )
    if (!surroundings && files.size === 0) return true
    for (const held of all) {
      held.isSuspect ||=
        surroundings || [held.path, ...held.dependencies].some((file) => files.has(file))
    }
    return false
  }

  #verify(): void {
    const suspects = [...this.#held].filter(([, { isSuspect }]) => isSuspect)
    for (const expander of new Set(suspects.map(([, held]) => held.expander))) expander.refresh()
    const outdated = new Set<string>()
    for (const [key, held] of suspects) {
      const state = stateOf(held)
      const reports = state === 'outdated' ? (this.#reports.get(key) ?? 0) + 1 : 0
      this.#reports.set(key, reports)
      if (reports > MOST_REPORTS_IN_A_ROW) held.isSuspect = false
      else if (state !== 'current') this.#held.delete(key)
      if (reports > 0 && reports <= MOST_REPORTS_IN_A_ROW) outdated.add(held.path)
    }
    if (outdated.size > 0) this.#report([...outdated])
  }
}

/** Expands the file again. The same result may come from other files than before, which are then looked at. */
function stateOf(held: Held): 'current' | 'outdated' | 'gone' {
  const { expander, path, code } = held
  try {
    const written = readText(path)
    if (written !== held.written) return mayUseMacros(written ?? '') ? 'outdated' : 'gone'
    const outcome = outcomeOf(expander.project, code, path)
    if (fingerprintOf(outcome) !== held.fingerprint) return 'outdated'
    const dependencies = outcome?.dependencies ?? []
    const tsconfig = expander.project.tsconfigOf(path)
    // A file that the stamps don't cover yet may change before they do.
    const isSuspect = `${dependencies} ${tsconfig}` !== `${held.dependencies} ${held.tsconfig}`
    Object.assign(held, { dependencies, tsconfig, isSuspect })
    return 'current'
  } catch {
    // The host's own attempt will say what is wrong.
    return 'outdated'
  }
}
