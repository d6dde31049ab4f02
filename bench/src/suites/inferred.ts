import { execFileSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { alternate, clearCache, worker, writeProject } from '../processes.ts'
import { type Cost, medianCost, type Result, ratio, type Section, short } from '../results.ts'

const TABLES = 50

/** One file for each table, and one with the calls on its rows. */
function* drizzleProject(): Generator<[string, string]> {
  const compilerOptions = {
    strict: true,
    module: 'preserve',
    target: 'es2023',
    skipLibCheck: true,
    noEmit: true,
  }
  yield ['package.json', '{ "private": true, "type": "module" }']
  yield ['tsconfig.json', JSON.stringify({ compilerOptions, include: ['src'] })]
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
  const root = writeProject(`drizzle-${compiler}`, drizzleProject())
  const home = join(root, '../node_modules', compiler)
  symlinkSync(home, join(root, 'node_modules/typescript'))
  clearCache(root)
  worker('inferred', root, 'cached')
  const samples = alternate(['uncached', 'cached', 'tsc'], (side): Cost => {
    if (side !== 'tsc') return worker('inferred', root, side)
    const start = performance.now()
    execFileSync(process.execPath, [join(home, 'bin/tsc'), '-p', root], { stdio: 'inherit' })
    return { time: performance.now() - start, memory: 0 }
  })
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
