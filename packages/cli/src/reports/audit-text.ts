import { ACTIONS, type KeptIn } from '@fieldtags/core/check/plan'
import { NOTICE } from '@fieldtags/core/declare/notice'
import { widthOf } from '@fieldtags/core/diagnostics/frame'
import type { AuditField, AuditTable, RuleSource } from './audit.ts'

const LEGEND = 'r read, c create, u update, - nothing'

const REASONS: Record<KeptIn['reason'], string> = {
  getter: 'getters without a tag',
  foreign: "from a package's base class",
  augmented: 'added by an augmentation without a rule',
  'no-data': 'no data',
  unfollowed: "closed, with a type that isn't followed",
}

/** One line for each derived role and each traced rule, and one for each reason to stay in: a base class can bring dozens of members. */
function footnotes({ derives = [], staysIn = [], fields }: AuditTable): string[] {
  const traced = fields.flatMap(({ name, traces = [] }) =>
    traces.map(({ field, module, line }) => `${name} ← ${field} (${module}:${line})`),
  )
  const kept = Object.entries(REASONS).flatMap(([reason, text]) => {
    const names = staysIn.filter((kept) => kept.reason === reason).map(({ name }) => name)
    return names.length > 0 ? [`stays in (${text}): ${names.join(', ')}`] : []
  })
  return [...derives.map(({ role, when }) => `${role} when ${when}`), ...traced, ...kept]
}

function rowsOf({ type, module, roles: named, derived, fields }: AuditTable): string[][] {
  // No role can have this name.
  const roles = fields.some(({ anyone }) => anyone) ? [...named, '** (anyone)'] : named
  const source = (from: RuleSource): string =>
    from.on === 'type' && from.holder === type && from.module === module
      ? 'the type'
      : `${from.on === 'type' ? 'the type ' : ''}${from.holder} (${from.module})`
  const cell = (field: AuditField, role: string): string =>
    field.access === 'holder'
      ? '^'
      : ACTIONS.map((action) =>
          (field.access === 'open' && (action === 'read' || !field.unwritable)) ||
          field.anyone?.includes(action) ||
          field[action].includes(role)
            ? action[0]
            : '-',
        ).join('')
  const note = ({
    name,
    wire,
    access,
    tagged,
    provided,
    unchecked,
    unwritable,
    from,
  }: AuditField): string =>
    [
      access === 'open' && 'UNTAGGED: open to every caller',
      access === 'holder' && 'as the field that holds it',
      access === 'roles' && !tagged && 'untagged: closed',
      from && `rule from ${from.map(source).join(' and ')}`,
      provided && 'provided',
      unwritable && 'no setter',
      unchecked && 'opaque: not filtered',
      wire === null ? 'never on the wire' : wire !== name && `sent as ${wire}`,
    ]
      .filter(Boolean)
      .join('; ')
  return [
    [
      'field',
      ...roles.map((role) => (derived.includes(role) ? `${role} (derived)` : role)),
      'note',
    ],
    ...fields.map((field) => [field.name, ...roles.map((role) => cell(field, role)), note(field)]),
  ]
}

/** Control characters in a name would move the cursor or break the line. */
function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

function aligned(rows: string[][]): string[][] {
  const width = (text: string): number => [...text].reduce((sum, char) => sum + widthOf(char), 0)
  const widths = rows[0]!.map((_, column) => Math.max(3, ...rows.map((row) => width(row[column]!))))
  return rows.map((row) =>
    row.map((text, column) => text + ' '.repeat(widths[column]! - width(text))),
  )
}

export function auditAsTable(
  tables: AuditTable[],
  mark: (text: string) => string = (text) => text,
): string {
  const parts = tables.map((table) => {
    const lines = aligned(rowsOf(table).map((row) => row.map(printable))).map((row) =>
      `  ${row.join('  ')}`.trimEnd(),
    )
    const kept = footnotes(table).map((line) => `  ${printable(line)}`)
    return [printable(`${table.type} (${table.module})`), ...lines, ...kept]
      .join('\n')
      .replace(/UNTAGGED: open to every caller/g, mark)
  })
  return `${[...parts, LEGEND].join('\n\n')}\n`
}

export function auditAsMarkdown(tables: AuditTable[]): string {
  const escaped = (text: string): string =>
    printable(text).replace(/[\\`*[\]|<>&~$#]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, '\\$&')
  const parts = tables.map((table) => {
    const [head, ...body] = aligned(rowsOf(table).map((row) => row.map(escaped)))
    const lines = [head!, head!.map(({ length }) => '-'.repeat(Math.max(3, length))), ...body].map(
      (row) => `| ${row.join(' | ')} |`,
    )
    const kept = footnotes(table).map((line) => `- ${escaped(line)}`)
    return [`## ${escaped(`${table.type} (${table.module})`)}`, lines.join('\n'), kept.join('\n')]
      .filter(Boolean)
      .join('\n\n')
  })
  return `${[`<!-- ${NOTICE} -->`, '# Permissions', LEGEND, ...parts].join('\n\n')}\n`
}

export function asJson(value: object): string {
  return `${JSON.stringify({ $comment: NOTICE, ...value }, null, 2)}\n`
}
