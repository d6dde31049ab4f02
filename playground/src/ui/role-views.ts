import type { Method, Trial, View } from '../sandbox/protocol.ts'
import { element } from './dom.ts'
import { highlightedValue } from './highlight.ts'
import { roleName } from './role-table.ts'

const VERBS: Record<Method, string> = {
  extract: 'sees',
  clean: 'sees',
  create: 'may create',
  update: 'may update',
  patch: 'leaves',
}

/** One card for each role and exported caller, with what the method made of the sample. */
export function roleViews({ roles, method }: Trial, views: View[]): HTMLElement[] {
  return views.map(({ caller, text, failed, denied }, at) => {
    const role = caller || (roles[at] ?? null)
    return element(
      'article',
      { class: 'card', 'data-role': role ?? '' },
      element('h3', {}, roleName(role), ` ${VERBS[method]}`),
      failed ? element('pre', { class: 'thrown' }, text) : highlightedValue(text),
      denied !== '' && element('p', { class: 'denied' }, 'Denied: ', element('code', {}, denied)),
    )
  })
}
