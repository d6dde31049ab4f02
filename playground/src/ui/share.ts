import type { Draft } from '../state/draft.ts'
import { fragmentOf, LinkError } from '../state/link.ts'
import { element } from './dom.ts'
import { showNotice } from './notice.ts'

/** Copies a link to the draft, and shows it too, since a browser may refuse the clipboard. */
export async function share(draft: Draft): Promise<void> {
  let link: string
  try {
    link = new URL(await fragmentOf(draft), location.href).href
  } catch (error) {
    if (!(error instanceof LinkError)) throw error
    return showNotice('error', error.message)
  }
  const field = element('input', { readonly: '', value: link, 'aria-label': 'Link to this code' })
  field.addEventListener('focus', () => field.select())
  try {
    await navigator.clipboard.writeText(link)
    showNotice('info', 'Link copied. It holds the code itself: nothing is uploaded.', field)
  } catch {
    showNotice('info', 'Copy this link. It holds the code itself: nothing is uploaded.', field)
    field.focus()
  }
}
