import { expect, test } from 'vitest'
import { brokenCore } from '../support/broken.ts'
import * as core from './support/core.ts'
import { PRELUDE, programs } from './support/programs.ts'
import { COMPILERS, HOME } from './support/projects.ts'
import { DRIZZLE, drizzleQueries, KYSELY, kyselyQueries } from './support/queries.ts'
import { judge } from './support/results.ts'

const SEED = Number(process.env.FIELDTAGS_SEED ?? 17)
const KINDS = {
  programs: { prelude: PRELUDE, make: programs, batch: 200 },
  'Drizzle queries': { prelude: DRIZZLE, make: drizzleQueries, batch: 100 },
  'Kysely queries': { prelude: KYSELY, make: kyselyQueries, batch: 100 },
}
const runs = Object.entries(KINDS).flatMap(([kind, { batch }]) => {
  const length = Math.ceil(Number(process.env.FIELDTAGS_CASES ?? batch) / batch)
  return Array.from({ length }, (_, at) => ({ kind, seed: SEED + at }))
})

const tried = (pass, compiler, kind, seed, count = KINDS[kind].batch) =>
  judge(pass, compiler, KINDS[kind].prelude, KINDS[kind].make(seed, count))

test.each(runs)('no marker comes out of the $kind of seed $seed', async ({ kind, seed }) => {
  const verdicts = await tried(core, 'typescript', kind, seed)
  const { hidden, leaks, whole, thinned, refused, failed } = verdicts
  console.log(
    kind,
    Object.entries(verdicts)
      .map(([name, { length }]) => `${length} ${name}`)
      .join(', '),
  )
  expect(leaks).toEqual([])
  const unmarked = whole.length + thinned.length + refused.length
  expect(refused.length).toBeLessThan(0.05 * unmarked)
  // A filter that closed everything would leak nothing either.
  expect(whole.length).toBeGreaterThan(0.6 * unmarked)
  expect(hidden.length).toBeGreaterThan(0.3 * KINDS[kind].batch)
  expect(failed.length).toBeLessThan(0.1 * KINDS[kind].batch)
})

test('every compiler gives the same results for the programs', async () => {
  const results = []
  for (const compiler of COMPILERS) {
    const verdicts = await tried(core, compiler, 'programs', SEED - 1, 100)
    results.push(Object.values(verdicts).map((cases) => cases.map((text) => text.split('\n')[0])))
  }
  for (const other of results.slice(1)) expect(other).toEqual(results[0])
})

const BREAKS = [
  {
    what: 'reads only the first return',
    kind: 'programs',
    file: 'flow/functions.ts',
    find: /const returned = given\(\)/,
    put: '$&.slice(0, 1)',
  },
  {
    what: 'ignores assignments',
    kind: 'programs',
    file: 'flow/variables.ts',
    find: /if \(!this\.isConstant\(declaration\)\)/,
    put: 'if (false)',
  },
  {
    what: 'ignores writes to objects',
    kind: 'programs',
    file: 'flow/assignments.ts',
    find: /export function followAliases\(.*\{/,
    put: '$& return;',
  },
  {
    what: 'drops the rule of what is taken out of a field',
    kind: 'programs',
    file: 'flow/sources.ts',
    find: /if \(this\.relation !== 'mention'\)/,
    put: 'if (false)',
  },
  {
    what: 'ignores the names in SQL text',
    kind: 'Drizzle queries',
    file: 'adapters/sql-tables.ts',
    find: /of text\.names\)/,
    put: 'of [])',
  },
  {
    what: 'reads only the first query of a union',
    kind: 'Kysely queries',
    file: 'adapters/kysely/queries.ts',
    find: /this\.united\.each\(/,
    put: 'this.flow.nothing.each(',
  },
]

test.each(BREAKS)('the $kind catch an analysis that $what', async (change) => {
  const { leaks } = await tried(await brokenCore(HOME, change), 'typescript7', change.kind, 17)
  expect(leaks.length).toBeGreaterThan(0)
})
