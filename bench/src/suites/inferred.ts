import { alternate, clearCache, worker } from '../processes.ts'
import { type Cost, medianCost, type Result, ratio, type Section, short } from '../results.ts'
import { typeCheck, writeTypedProject } from '../typed-projects.ts'

const TABLES = 50

/** One file for each table, and one with the calls on its rows. */
function* drizzleProject(): Generator<[string, string]> {
  for (let n = 0; n < TABLES; n++) {
    const columns = Array.from({ length: 10 }, (_, at) =>
      at % 3 === 0
        ? `/** @pex admin:rw */\n  secret${at}: integer().notNull(),`
        : `text${at}: text(),`,
    )
    yield [
      `src/table${n}.ts`,
      `import { integer, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core'
${n > 0 ? `import { table${n - 1} } from './table${n - 1}'` : ''}
/** @roles admin,user */
export const table${n} = pgTable('table${n}', {
  id: serial().primaryKey(),
  ${columns.join('\n  ')}
  parentId: integer()${n > 0 ? `.references(() => table${n - 1}.id)` : ''},
  createdAt: timestamp().notNull().defaultNow(),
})\n`,
    ]
    yield [
      `src/route${n}.ts`,
      `import { permissions } from 'fieldtags/macro'
import type { table${n} } from './table${n}'
export const Rows = permissions<typeof table${n}.$inferSelect>()
export const Inserts = permissions<typeof table${n}.$inferInsert>()\n`,
    ]
  }
}

function compared(label: string, compiler: string): Result[] {
  const root = writeTypedProject(`drizzle-${compiler}`, drizzleProject(), compiler)
  clearCache(root)
  worker('inferred', root, 'cached')
  const samples = alternate(['uncached', 'cached', 'tsc'], (side): Cost =>
    side === 'tsc' ? typeCheck(root) : worker('inferred', root, side),
  )
  const { time, memory } = medianCost(samples.uncached)
  const tsc = medianCost(samples.tsc).time
  return [
    ratio(`${label}, all calls / \`tsc --noEmit\``, time, tsc, 'ms'),
    ratio(`${label}, the same the second time`, medianCost(samples.cached).time, tsc, 'ms'),
    {
      what: `${label}, memory that the calls add`,
      figures: `${short(memory)} MB`,
      value: memory,
      unit: ' MB',
    },
  ]
}

export function inferred(): Section {
  return {
    title: `Types from the compiler: ${2 * TABLES} calls on ${TABLES} Drizzle tables`,
    results: [
      ...compared('TypeScript 7', 'typescript7'),
      ...compared('TypeScript 6', 'typescript'),
    ],
  }
}
