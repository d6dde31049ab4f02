import type { Report, Span } from './analysis/report.ts'
import { Pipeline } from './pipeline.ts'
import type { Method } from './sandbox/protocol.ts'
import { BLANK, type Draft } from './state/draft.ts'
import { byId, fill } from './ui/dom.ts'
import { Editor } from './ui/editor.ts'
import { findingList } from './ui/findings.ts'
import { Results } from './ui/results.ts'

/** Keeps the editors, the controls and the results in step with one draft. */
export class Workbench {
  #draft = BLANK
  readonly #onChange: (draft: Draft) => void
  readonly #methods = byId<HTMLSelectElement>('method')
  readonly #source = new Editor(
    byId('source'),
    'source',
    { 'aria-label': 'TypeScript source', 'aria-describedby': 'editor-keys' },
    (source, cursor) => this.#change({ source, cursor }),
  )
  readonly #sample = new Editor(
    byId('sample'),
    'sample',
    { 'aria-label': 'Sample data' },
    (sample) => this.#change({ sample }),
  )
  readonly #reveal = (span: Span): void => this.#source.select(span)
  readonly #results = new Results(this.#reveal)
  readonly #pipeline = new Pipeline({
    analyzed: (report, draft) => this.#show(report, draft),
    ran: (outcome, trial) => this.#results.showOutcome(outcome, trial),
    busy: (isBusy) => byId('output').setAttribute('aria-busy', String(isBusy)),
  })

  constructor(onChange: (draft: Draft) => void) {
    this.#onChange = onChange
    const calls = byId<HTMLSelectElement>('call')
    calls.addEventListener('change', () => this.#change({ call: calls.selectedIndex }))
    this.#methods.addEventListener('change', () =>
      this.#change({ method: this.#methods.value as Method }),
    )
  }

  get draft(): Draft {
    return this.#draft
  }

  /** Starts on another draft. */
  open(draft: Draft): void {
    this.#source.open(draft.source, draft.cursor)
    this.#sample.open(draft.sample)
    this.#methods.value = draft.method
    this.#draft = { ...draft, source: this.#source.text }
    this.#results.clear()
    fill(byId('findings'))
    this.#pipeline.submit(this.#draft)
  }

  /** Changes the open draft, in a way that the editors can undo. */
  replace({ source, sample, method, call }: Draft): void {
    this.#source.replace(source)
    this.#sample.replace(sample)
    this.#methods.value = method
    this.#results.clear()
    this.#change({ method, call })
  }

  #change(changes: Partial<Draft>): void {
    this.#draft = { ...this.#draft, ...changes }
    this.#onChange(this.#draft)
    this.#pipeline.submit(this.#draft)
  }

  #show(report: Report, draft: Draft): void {
    const findings = 'findings' in report ? report.findings : []
    this.#source.underline(findings)
    fill(byId('findings'), findings.length > 0 && findingList(findings, this.#reveal))
    if ('build' in report) this.#results.showBuild(report.build, draft)
    else this.#results.showFailedBuild()
  }
}
