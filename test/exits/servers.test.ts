// The program as its own reference: what a generated handler does in a real server says whether it should be reported.
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { brokenCore } from '../support/broken.ts'
import { createApp, HOME, removeApp, typeErrors } from './support/apps.ts'
import * as core from './support/core.ts'
import { search } from './support/findings.ts'
import { reads } from './support/handlers/reads.ts'
import { writes } from './support/handlers/writes.ts'
import { markedHandlers } from './support/servers.ts'

const SEED = Number(process.env.FIELDTAGS_SEED ?? 19)
const BATCH = 300
const SEEDS = Array.from(
  { length: Math.ceil(Number(process.env.FIELDTAGS_CASES ?? BATCH) / BATCH) },
  (_, at) => SEED + at,
)

const BREAK = {
  what: 'ignores spreads',
  file: 'flow/literals.ts',
  find: /this\.#spreads\.push\(member\)/,
  put: 'continue',
}

describe.each(SEEDS)('the handlers of seed %i', (seed) => {
  const handlers = {
    'unfiltered-read': reads(seed, (2 * BATCH) / 3),
    'unfiltered-write': writes(seed, BATCH / 3),
  }
  const all = Object.values(handlers).flat()
  const files = Object.fromEntries(all.map(({ name, text }) => [`${name}.ts`, text]))
  const names = [...Object.keys(files), 'database.ts', 'shared.ts']
  let root, marked, findings

  beforeAll(async () => {
    root = createApp(files)
    cpSync(join(HOME, 'served'), root, { recursive: true })
    marked = await markedHandlers(root, all)
    findings = search(core, root, names)
    return () => removeApp(root)
  })

  /** The handlers with a marker and those without, and of each the code of those that `found` has wrong. */
  function judge(code, found) {
    const isReported = ({ name }) =>
      found.some((one) => one.code === code && one.file === `${name}.ts`)
    const leaking = handlers[code].filter(({ name }) => marked.has(name))
    const clean = handlers[code].filter(({ name }) => !marked.has(name))
    return {
      leaking,
      clean,
      missed: leaking.filter((one) => !isReported(one)).map((one) => one.code),
      falseAlarms: clean.filter(isReported).map((one) => one.code),
    }
  }

  test('type-check', () => {
    expect(typeErrors(root, names)).toEqual([])
  })

  test.each(Object.keys(handlers))(
    'have %s at 95 in 100 with a marker, and 5 in 100 without',
    (code) => {
      const { leaking, clean, missed, falseAlarms } = judge(code, findings)
      console.log(
        `${code}: missed ${missed.length} of ${leaking.length}, false alarms ${falseAlarms.length} of ${clean.length}`,
      )
      // Either share says little of a few handlers.
      expect(Math.min(leaking.length, clean.length)).toBeGreaterThan(0.25 * handlers[code].length)
      expect.soft(missed.length, missed.join('\n')).toBeLessThanOrEqual(0.05 * leaking.length)
      expect
        .soft(falseAlarms.length, falseAlarms.join('\n'))
        .toBeLessThanOrEqual(0.05 * clean.length)
    },
  )

  test('have no finding in the code that they share', () => {
    expect(
      findings.filter(({ file }) => !(file in files)).map(({ file, line }) => `${file}:${line}`),
    ).toEqual([])
  })

  test.runIf(seed === SEED)(`catch a search that ${BREAK.what}`, async () => {
    const searched = handlers['unfiltered-read'].map(({ name }) => `${name}.ts`)
    const found = search(await brokenCore(HOME, BREAK), root, searched)
    const { leaking, missed } = judge('unfiltered-read', found)
    expect(missed.length).toBeGreaterThan(0.05 * leaking.length)
  })
})
