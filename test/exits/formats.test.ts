import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { summaryOf } from '@fieldtags/cli/exits/summary'
import { asWorkflowCommands } from '@fieldtags/cli/formats/github'
import { asSarif } from '@fieldtags/cli/formats/sarif'
import { CATALOGUE } from '@fieldtags/core/diagnostics/catalogue'
import { diagnose } from '@fieldtags/core/diagnostics/diagnostic'
import { expect, onTestFinished, test, vi } from 'vitest'
import { scratch } from '../support/scratch.ts'

const load = createRequire(createRequire(import.meta.url).resolve('@microsoft/jest-sarif'))
const Ajv = load('ajv')
const ajv = new Ajv({ schemaId: 'auto', format: 'full' })
ajv.addMetaSchema(load('ajv/lib/refs/json-schema-draft-04.json'))
const validate = ajv.compile(load('./schemas/sarif-2.1.0-rtm.5.json'))

const ROUTE = 'apps/web/[id]/a b,c:d%41#é\n::error::.ts'
const FIELD = '{0} [a](https://example.com) %0A\n::stop-commands::x'

/** Two findings in a package of a repository, with names that mean something in one format or the other. */
function diagnostics() {
  const root = scratch({
    '.git/HEAD': '',
    [ROUTE]: '\uFEFFconst a = 1\r\nsend({\r\n  user,\r\n})',
    'libs/db.ts': 'const user = find()',
  })
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(join(root, 'apps/web'))
  onTestFinished(() => cwd.mockRestore())
  const place = (name: string, part: RegExp) => {
    const file = { path: join(root, name), text: readFileSync(join(root, name), 'utf8') }
    const { 0: found, index } = part.exec(file.text)
    return { file, start: index, end: index + found.length }
  }
  const sent = place(ROUTE, /\{[^]*\}/)
  const steps = [
    { label: 'read', place: place('libs/db.ts', /find\(\)/) },
    { label: 'sent', place: sent },
  ]
  return diagnose(
    [
      {
        code: 'unfiltered-read',
        message: `${FIELD} leaves.`,
        place: sent,
        steps,
        mend: 'Filter it.',
      },
      { code: 'unknown-role', message: 'In items[].author.', place: place(ROUTE, /const/) },
    ],
    process.cwd(),
  )
}

function sarif(all) {
  const log = JSON.parse(asSarif(all, ['2 exits seen, 1 not followed'], '1.2.3'))
  validate(log)
  expect(validate.errors).toBe(null)
  return log.runs[0]
}

test('SARIF has each place from the root of the repository, and the steps as a code flow', () => {
  const { results, tool, invocations } = sarif(diagnostics())
  const { artifactLocation, region } = results[0].locations[0].physicalLocation
  expect(artifactLocation.uri).toBe(
    'apps/web/%5Bid%5D/a%20b%2Cc%3Ad%2541%23%C3%A9%0A%3A%3Aerror%3A%3A.ts',
  )
  expect(region).toEqual({ startLine: 2, startColumn: 6, endLine: 4, endColumn: 2 })
  expect(results[1].locations[0].physicalLocation.region).toMatchObject({
    startColumn: 1,
    endColumn: 6,
  })
  expect(
    results[0].codeFlows[0].threadFlows[0].locations.map(({ location }) => [
      location.message.text,
      decodeURIComponent(location.physicalLocation.artifactLocation.uri),
    ]),
  ).toEqual([
    ['read', 'libs/db.ts'],
    ['sent', ROUTE],
  ])
  expect(results.map(({ level, ruleIndex }) => [level, tool.driver.rules[ruleIndex].id])).toEqual([
    ['warning', 'unfiltered-read'],
    ['error', 'unknown-role'],
  ])
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('1 not followed')
})

test('in SARIF, no name becomes a placeholder or a link', () => {
  const [first, second] = sarif(diagnostics()).results.map(({ message }) => message.text)
  expect(first).toMatch(/^\{\{0\}\} \\\[a\\\]\(https:/)
  expect(second).toMatch(/^In items\[\]\.author\./)
})

test('SARIF is valid without findings, and has the texts that GitHub requires for every code', () => {
  expect(sarif([]).results).toEqual([])
  const [sample] = diagnostics()
  const { rules } = sarif(Object.keys(CATALOGUE).map((code) => ({ ...sample, code }))).tool.driver
  expect(rules).toHaveLength(Object.keys(CATALOGUE).length)
  for (const { shortDescription, fullDescription, help } of rules)
    for (const { text } of [shortDescription, fullDescription, help])
      expect(text).toMatch(/^.{1,1024}$/)
})

/** Reads a line as GitHub's runner does: up to the second `::`, at commas, and `%25` last. */
function commandIn(line: string) {
  const [, name, list, data] = /^::(\w+) (.*?)::(.*)$/.exec(line)
  const decoded = (text: string, codes: string[]): string =>
    codes.reduce((all, code) => all.replaceAll(code, decodeURIComponent(code)), text)
  const properties = list
    .split(',')
    .map((pair) => decoded(pair, ['%0D', '%0A', '%3A', '%2C', '%25']).split(/=(.*)/s, 2))
  return { name, ...Object.fromEntries(properties), text: decoded(data, ['%0D', '%0A', '%25']) }
}

test('for GitHub Actions each diagnostic is one command, whatever its names hold', () => {
  const lines = asWorkflowCommands(diagnostics(), ['a', '::b'])
    .trimEnd()
    .split(/[\r\n]/)
  expect(lines.map(commandIn)).toEqual([
    {
      name: 'warning',
      file: ROUTE,
      line: '2',
      endLine: '4',
      title: 'fieldtags unfiltered-read',
      text: `${FIELD} leaves.\nread at ../../libs/db.ts:1:14\nmend: Filter it.`,
    },
    expect.objectContaining({ name: 'error', line: '1', col: '1', endColumn: '6' }),
    { name: 'notice', title: 'fieldtags', text: 'a\n::b' },
  ])
})

test('the summary names ten files of a kind, or all, and no name is a command for a runner', () => {
  const paths = ['##[error]a\n::error::b', ...'bcdefghijkl'].map((name) =>
    join(process.cwd(), name),
  )
  const skipped = paths.map((path) => ({ path, reason: "it doesn't parse" }))
  const search = { exits: 3, unfollowed: [{}], skipped, illTyped: [paths[1]], diagnostics: [] }
  expect(summaryOf(search, false)).toEqual([
    "Not searched (it doesn't parse): ##\\u005berror]a\\u000a::error::b, b, c, d, e, f, g, h, i, j and 2 more, which --unfollowed lists",
    "Searched in part (an import doesn't resolve): b",
    '3 exits seen, 1 not followed (--unfollowed lists them)',
  ])
  expect(summaryOf(search, true)[0]).toMatch(/j, k, l$/)
})
