import type { Sheet } from '../analysis/report.ts'
import { element } from './dom.ts'

export function sheetSection({ title, headings, rows, literal }: Sheet): HTMLElement {
  const head = headings.map((text) => element('th', { scope: 'col' }, text))
  const row = ([name, ...cells]: string[]): HTMLElement =>
    element(
      'tr',
      {},
      element('th', { scope: 'row' }, name),
      ...cells.map((text) => element('td', {}, text || element('span', { class: 'none' }, '–'))),
    )
  const table = element(
    'table',
    { class: 'sheet' },
    element('thead', {}, element('tr', {}, ...head)),
    element('tbody', {}, ...rows.map(row)),
  )
  return element(
    'section',
    {},
    element('header', {}, element('h2', {}, element('code', {}, title))),
    element('div', { class: 'frame' }, table),
    literal !== undefined &&
      element(
        'details',
        {},
        element('summary', {}, 'The whole literal'),
        element('pre', { class: 'frame' }, literal),
      ),
  )
}
