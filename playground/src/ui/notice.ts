import { button, byId, element, fill } from './dom.ts'

/** A message under the header. It stays until it is dismissed or replaced. */
export function showNotice(tone: 'info' | 'error', message: string, extra?: HTMLElement): void {
  const dismiss = (): void => {
    clearNotice()
    // The focused button is gone, and focus would fall back to the start of the page.
    byId('share').focus()
  }
  fill(
    byId('notice'),
    element(
      'div',
      { class: `notice ${tone}` },
      element('p', {}, message),
      extra,
      button({ class: 'quiet' }, dismiss, 'Dismiss'),
    ),
  )
}

export function clearNotice(): void {
  fill(byId('notice'))
}
