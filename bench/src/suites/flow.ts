import { alternate, worker } from '../processes.ts'
import { type Cost, medianCost, ratio, type Section, short } from '../results.ts'
import { typeCheck, writeTypedProject } from '../typed-projects.ts'

const TABLES = 50
const CALLS = 100
const FUNCTIONS = 500

/** A file for each table, each function and each call. Every call's result passes through a chain of functions that ends in a join. */
function* app(functions: number): Generator<[string, string]> {
  yield [
    'src/db.ts',
    `import { drizzle } from 'drizzle-orm/pglite'\nexport const db = drizzle.mock()\n`,
  ]
  for (let n = 0; n < TABLES; n++)
    yield [
      `src/table${n}.ts`,
      `import { integer, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core'
export const table${n} = pgTable('table${n}', {
  id: serial().primaryKey(),
  name: text().notNull(),
  note: text(),
  /** @pex admin:rw */
  secret: text().notNull(),
  parentId: integer(),
  createdAt: timestamp().notNull(),
})\n`,
    ]
  const length = functions / CALLS
  for (let call = 0; call < CALLS; call++) {
    const [own, other] = [`table${call % TABLES}`, `table${(call + 1) % TABLES}`]
    yield [
      `src/step${call}_0.ts`,
      `import { eq } from 'drizzle-orm'
import { db } from './db'
import { ${own} } from './${own}'
import { ${other} } from './${other}'
export async function load(id: number) {
  const rows = await db
    .select({ id: ${own}.id, name: ${own}.name, code: ${own}.secret, parent: ${other} })
    .from(${own})
    .leftJoin(${other}, eq(${other}.id, ${own}.parentId))
    .where(eq(${own}.id, id))
  return { rows, total: rows.length }
}\n`,
    ]
    for (let step = 1; step < length; step++)
      yield [
        `src/step${call}_${step}.ts`,
        `import { load as earlier } from './step${call}_${step - 1}'
export async function load(id: number) {
  const page = await earlier(id)
  const rows = []
  for (const row of page.rows) if (row.name) rows.push({ ...row, name: row.name.trim() })
  return { rows, total: page.total + ${step} }
}\n`,
      ]
    yield [
      `src/route${call}.ts`,
      `import { permissions } from 'fieldtags/macro'
import type { load } from './step${call}_${length - 1}'
export const Pages = permissions<Awaited<ReturnType<typeof load>>>()\n`,
    ]
  }
}

export function flow(): Section {
  const [small, large] = [FUNCTIONS, 10 * FUNCTIONS].map((count) =>
    writeTypedProject(`flow-${count}`, app(count)),
  ) as [string, string]
  const samples = alternate(['small', 'large', 'tsc'], (side): Cost =>
    side === 'tsc' ? typeCheck(small) : worker('flow', side === 'small' ? small : large),
  )
  const { time, memory } = medianCost(samples.small)
  return {
    title: `Following values: ${CALLS} calls on the results of ${FUNCTIONS} functions, in ${FUNCTIONS + CALLS + TABLES + 1} files`,
    results: [
      ratio('TypeScript 6, all calls / `tsc --noEmit`', time, medianCost(samples.tsc).time, 'ms', {
        atMost: 1.5,
      }),
      {
        what: 'Memory that the calls add',
        figures: `${short(memory)} MB`,
        value: memory,
        unit: ' MB',
        target: { atMost: 600 },
      },
      ratio('Ten times the functions', medianCost(samples.large).time, time, 'ms', { atMost: 12 }),
    ],
  }
}
