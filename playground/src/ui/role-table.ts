import type { Action } from '@fieldtags/core/check/plan'
import type { FieldRow, Mark, RoleColumn, RoleTable, Span } from '../analysis/report.ts'
import { button, type Child, element } from './dom.ts'

const MARKS: Record<Mark, { label: string; meaning: string }> = {
  open: { label: 'untagged: open', meaning: 'It has no rule, so it is open to all who reach it.' },
  closed: { label: 'untagged: closed', meaning: 'It has no rule, so it is closed to every role.' },
  inherits: { label: 'as its holder', meaning: 'Its type has no rules. The field above decides.' },
  provided: { label: 'provided', meaning: 'The application sets it. A request body never does.' },
  unsent: { label: 'not on the wire', meaning: 'It is tagged @json -.' },
  recursive: { label: 'recursive', meaning: 'It holds a type whose fields are listed above.' },
}

export function roleName(role: string | null): HTMLElement {
  return role === null
    ? element('span', { class: 'no-role' }, 'anyone else')
    : element('span', { class: 'role' }, role)
}

export function roleTable(table: RoleTable, onPick: (span: Span) => void): HTMLElement {
  const heads = [element('th', { scope: 'col' }, 'Field'), ...table.columns.map(columnHead)]
  return element(
    'table',
    { class: 'roles' },
    element('thead', {}, element('tr', {}, ...heads)),
    element('tbody', {}, ...table.rows.map((row) => fieldRow(row, onPick))),
    table.truncated && element('caption', {}, `These are the first ${table.rows.length} fields.`),
  )
}

function columnHead({ role, derived }: RoleColumn): HTMLElement {
  const title = 'Granted value by value, by @derive or the derive option. No caller can claim it.'
  const mark = derived && element('span', { class: 'mark', title }, 'derived')
  return element('th', { scope: 'col' }, roleName(role), mark)
}

function fieldRow(row: FieldRow, onPick: (span: Span) => void): HTMLElement {
  const head = element(
    'th',
    { scope: 'row', style: `--depth: ${Math.min(row.depth, 8)}` },
    button(
      {
        class: row.depth > 0 ? 'field nested' : 'field',
        'aria-label': row.path,
        title: 'Show in the source',
      },
      () => onPick(row),
      row.name,
    ),
    row.wire !== undefined &&
      element('span', { class: 'wire', title: 'Its wire name' }, `→ ${row.wire}`),
    ...row.marks.map((mark) =>
      element('span', { class: `mark ${mark}`, title: MARKS[mark].meaning }, MARKS[mark].label),
    ),
  )
  const cells = row.grants.map((actions) => element('td', {}, ...grantLabels(actions)))
  return element('tr', { 'data-path': row.path }, head, ...cells)
}

function grantLabels(actions: Action[]): Child[] {
  if (actions.length === 0)
    return [element('span', { class: 'none', role: 'img', 'aria-label': 'nothing' }, '–')]
  const writes = actions.filter((action) => action !== 'read')
  return [
    actions.includes('read') && element('span', { class: 'grant read' }, 'read'),
    ' ',
    writes.length > 0 &&
      element('span', { class: 'grant write' }, writes.length === 2 ? 'write' : writes[0]),
  ]
}
