import type { Diagnostic } from '@fieldtags/core'
import { type Code, entryOf } from '@fieldtags/core/diagnostics/catalogue'
import { detailsOf, type Step } from '@fieldtags/core/diagnostics/diagnostic'
import { regionOf } from './regions.ts'

/** GitHub shows a rule's description as the title of its alerts. Other codes are their own titles. */
const TITLES: Partial<Record<Code, string>> = {
  'unfiltered-read': 'A protected field leaves unfiltered',
  'unfiltered-write': 'Request data reaches a protected field unfiltered',
  'dropped-rule': 'A protected value is copied into a field that has no rule',
}

/** A SARIF 2.1.0 log, with the properties that GitHub code scanning reads. */
export function asSarif(
  diagnostics: readonly Diagnostic[],
  summary: readonly string[],
  version: string,
): string {
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort()
  const notifications = summary.map((line) => ({ level: 'note', message: messageOf(line) }))
  const run = {
    tool: { driver: { name: 'fieldtags', semanticVersion: version, rules: codes.map(ruleOf) } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    columnKind: 'utf16CodeUnits',
    results: diagnostics.map((one) => resultOf(one, codes.indexOf(one.code))),
  }
  const log = {
    version: '2.1.0',
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    runs: [run],
  }
  return `${JSON.stringify(log, null, 2)}\n`
}

function ruleOf(code: Code): object {
  const { mend, severity = 'error' } = entryOf(code)
  const title =
    TITLES[code] ?? code.replace(/^./, (first) => first.toUpperCase()).replaceAll('-', ' ')
  return {
    id: code,
    shortDescription: messageOf(title),
    fullDescription: messageOf(`${title}. ${mend}`),
    help: messageOf(mend),
    defaultConfiguration: { level: severity },
    ...(code in TITLES && { properties: { tags: ['security'] } }),
  }
}

function resultOf(diagnostic: Diagnostic, ruleIndex: number): object {
  const { code, severity, message, steps } = diagnostic
  const locations = steps?.map((step) => ({
    location: { ...locationOf(step), message: messageOf(step.label) },
  }))
  return {
    ruleId: code,
    ruleIndex,
    level: severity,
    message: messageOf([message, ...detailsOf(diagnostic, process.cwd())].join('\n')),
    locations: [locationOf(diagnostic)],
    ...(locations && { codeFlows: [{ threadFlows: [{ locations }] }] }),
  }
}

function locationOf(place: Omit<Step, 'label'>): object {
  const { path, ...region } = regionOf(place)
  const uri = path.split('/').map(encodeURIComponent).join('/')
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region } }
}

/**
 * In SARIF's plain text, `{0}` is a placeholder and `[text](target)` is a link. Brackets that can't
 * be a link, as in `items[].author`, stand for themselves.
 */
function messageOf(text: string): { text: string } {
  const unlinked = text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text
  return { text: unlinked.replace(/[{}]/g, '$&$&') }
}
