import { type Example, EXAMPLES, SHARED } from './examples.ts'
import { type Draft, serializeDraft } from './state/draft.ts'
import { draftOf, isShareFragment, LinkError } from './state/link.ts'
import { load, loadDraft, save, saveDraft } from './state/storage.ts'
import { button, byId, fill, prose } from './ui/dom.ts'
import { clearNotice, showNotice } from './ui/notice.ts'
import { share } from './ui/share.ts'
import { setUpTheme } from './ui/theme.ts'
import { Workbench } from './workbench.ts'

const workbench = new Workbench(keep)
const choices = new Map(
  [...EXAMPLES, SHARED].map((example) => [example, button({}, () => open(example), example.title)]),
)
let current = EXAMPLES[0]

function open(example: Example): void {
  current = example
  save('example', example.id)
  const kept = loadDraft(example.id)
  for (const [one, choice] of choices) choice.setAttribute('aria-pressed', String(one === example))
  choices.get(SHARED)!.hidden = example !== SHARED && !loadDraft(SHARED.id)
  fill(byId('hint'), ...prose(example.hint))
  byId('reset').hidden = example === SHARED || !kept
  clearNotice()
  workbench.open(kept ?? example.draft)
}

/** An example that is as it came isn't stored, so that a later version of it shows. */
function keep(draft: Draft): void {
  const edited = serializeDraft(draft, 'link') !== serializeDraft(current.draft, 'link')
  saveDraft(current.id, edited ? draft : undefined)
  byId('reset').hidden = current === SHARED || !edited
}

async function openLink(): Promise<void> {
  if (!isShareFragment(location.hash)) return
  try {
    const draft = await draftOf(location.hash)
    // The last shared draft may have been edited. Replacing it this way leaves that to Undo.
    open(SHARED)
    workbench.replace(draft)
    // From here on the draft is the user's, and a reload must not put the link's back.
    history.replaceState(null, '', location.pathname + location.search)
  } catch (error) {
    if (!(error instanceof LinkError)) throw error
    showNotice('error', error.message)
  }
}

setUpTheme(byId('theme'))
fill(byId('examples'), ...choices.values())
byId('share').addEventListener('click', () => void share(workbench.draft))
byId('reset').addEventListener('click', () => {
  workbench.replace(current.draft)
  // The button hides itself, and can't keep the focus.
  choices.get(current)!.focus()
})
addEventListener('hashchange', () => void openLink())

open([...choices.keys()].find(({ id }) => id === load('example')) ?? current)
void openLink()
