import type { Build, RoleTable, Span } from '../analysis/report.ts'
import { chosenTable } from '../pipeline.ts'
import type { Method, Outcome, Trial } from '../sandbox/protocol.ts'
import type { Draft } from '../state/draft.ts'
import { byId, element, fill, prose } from './dom.ts'
import { Editor } from './editor.ts'
import { roleTable } from './role-table.ts'
import { roleViews } from './role-views.ts'
import { sheetSection } from './sheet.ts'
import { setUpTabs } from './tabs.ts'

const SAMPLE_NAMES: Record<Method, string> = {
  patch: 'Request body',
  extract: 'Stored value',
  clean: 'Stored value',
  create: 'Request body',
  update: 'Request body',
}

/** The output side of the page. */
export class Results {
  readonly #expanded = new Editor(byId('expanded'), 'output', { 'aria-label': 'Expanded code' })
  readonly #onPick: (span: Span) => void
  #build?: Build

  constructor(onPick: (span: Span) => void) {
    this.#onPick = onPick
    setUpTabs(byId('tabs'), (panel) => {
      if (panel === 'expanded-panel') this.#scrollToFirstCall()
    })
  }

  /** Forgets another example's results, which must not pass for those of this one. */
  clear(): void {
    this.#build = undefined
    this.#expanded.open('')
    for (const id of ['roles', 'data', 'console', 'empty', 'failure', 'stale'])
      byId(id).hidden = true
    for (const id of ['sheets', 'views']) fill(byId(id))
  }

  showFailedBuild(): void {
    const stale = byId('stale')
    stale.hidden = false
    stale.textContent = this.#build
      ? 'The build fails, so nothing would ship. This is the last result that built.'
      : 'The build fails, so nothing would ship. The errors are listed under the source.'
  }

  showBuild(build: Build, draft: Draft): void {
    const isFirst = !this.#build
    this.#build = build
    byId('stale').hidden = true
    byId('empty').hidden = build.tables.length + build.sheets.length > 0
    this.#expanded.replace(build.expanded)
    if (isFirst) this.#scrollToFirstCall()
    fill(byId('sheets'), ...build.sheets.map(sheetSection))
    this.#showPermissions(build, draft)
  }

  showOutcome({ lines, views, failure }: Outcome, trial: Trial | undefined): void {
    fill(byId('views'), ...(trial ? roleViews(trial, views) : []))
    byId('failure').hidden = failure === ''
    byId('failure').textContent = failure
    byId('console').hidden = lines.length === 0
    fill(byId('lines'), ...lines.map((line) => element('pre', {}, line)))
  }

  #showPermissions(build: Build, draft: Draft): void {
    const table = chosenTable(build, draft)
    byId('roles').hidden = !table
    byId('data').hidden = !table || table.inClass
    if (!table) return
    const picker = byId<HTMLSelectElement>('call')
    fill(picker, ...build.tables.map(({ title }) => element('option', {}, title)))
    picker.selectedIndex = build.tables.indexOf(table)
    picker.hidden = build.tables.length === 1
    byId('call-title').hidden = !picker.hidden
    byId('call-title').textContent = table.title
    byId('sample-name').textContent = SAMPLE_NAMES[draft.method]
    const note = noteOn(table)
    byId('roles-note').hidden = note === undefined
    fill(byId('roles-note'), ...prose(note ?? ''))
    fill(byId('role-table'), roleTable(table, this.#onPick))
  }

  #scrollToFirstCall(): void {
    this.#expanded.scrollToLine(this.#build?.firstCallLine ?? 1)
  }
}

/** Why some or all of a table's roles get no card. */
function noteOn({ inClass, columns }: RoleTable): string | undefined {
  if (inClass)
    return 'These are the rules that the class carries. To try data on them, call `permissions<T>()` too.'
  if (!columns.some(({ derived }) => derived)) return undefined
  return 'A derived role depends on the caller. To see it, export some, as in `callers = { Ada: { id: 1, roles: [] } }`.'
}
