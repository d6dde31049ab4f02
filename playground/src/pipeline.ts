import { Analyzer } from './analysis/analyzer.ts'
import type { Build, Report, RoleTable } from './analysis/report.ts'
import { failedOutcome, type Outcome, type Trial } from './sandbox/protocol.ts'
import { Sandbox } from './sandbox/sandbox.ts'
import type { Draft } from './state/draft.ts'

const QUIET_MS = 150

export interface Listener {
  analyzed(report: Report, draft: Draft): void
  ran(outcome: Outcome, trial: Trial | undefined): void
  busy(isBusy: boolean): void
}

/** Analyzes a draft, then runs it. Work on a draft that has changed since is never reported. */
export class Pipeline {
  readonly #analyzer = new Analyzer()
  readonly #sandbox = new Sandbox()
  readonly #listener: Listener
  #waiting?: Draft
  #timer?: number
  #working = false
  #last?: { source: string; report: Report }

  constructor(listener: Listener) {
    this.#listener = listener
  }

  submit(draft: Draft): void {
    this.#waiting = draft
    this.#listener.busy(true)
    clearTimeout(this.#timer)
    this.#timer = window.setTimeout(() => void this.#drain(), QUIET_MS)
  }

  async #drain(): Promise<void> {
    if (this.#working) return
    this.#working = true
    try {
      for (let draft; (draft = this.#waiting);) {
        this.#waiting = undefined
        await this.#process(draft)
      }
    } finally {
      this.#working = false
      this.#listener.busy(false)
    }
  }

  async #process(draft: Draft): Promise<void> {
    const { source } = draft
    const report =
      this.#last?.source === source ? this.#last.report : await this.#analyzer.analyze(source)
    // A failure isn't kept: it may have been the connection's.
    this.#last = 'build' in report ? { source, report } : undefined
    if (this.#waiting) return
    this.#listener.analyzed(report, draft)
    if (!('build' in report)) return

    const { script } = report.build
    const trial = trialOf(report.build, draft)
    const outcome =
      'text' in script
        ? await this.#sandbox.run({ script: script.text, trial })
        : failedOutcome(script.failure)
    if (!this.#waiting) this.#listener.ran(outcome, trial)
  }
}

/** The `permissions` call that a draft has chosen, or the first if that one is gone. */
export function chosenTable({ tables }: Build, { call }: Draft): RoleTable | undefined {
  return tables[call] ?? tables[0]
}

function trialOf(build: Build, draft: Draft): Trial | undefined {
  const table = chosenTable(build, draft)
  if (!table || table.inClass) return undefined
  const roles = table.columns.filter(({ derived }) => !derived).map(({ role }) => role)
  return { call: build.tables.indexOf(table), method: draft.method, sample: draft.sample, roles }
}
