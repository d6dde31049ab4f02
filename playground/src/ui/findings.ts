import type { Finding, Span } from '../analysis/report.ts'
import { button, element } from './dom.ts'

export function findingList(findings: Finding[], onPick: (span: Span) => void): HTMLElement {
  const item = (finding: Finding): HTMLElement =>
    element(
      'li',
      {},
      button(
        {},
        () => onPick(finding),
        element('span', { class: 'where' }, `Line ${finding.line} · ${finding.code}`),
        element('span', { class: 'message' }, finding.message),
        element('span', { class: 'mend' }, finding.mend),
      ),
    )
  return element('ul', {}, ...findings.map(item))
}
