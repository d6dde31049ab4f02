import { execFileSync } from 'node:child_process'
import { mkdirSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { alternate, worker, writeProject } from '../processes.ts'
import { median, type Result, ratio, type Section, short } from '../results.ts'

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

function compared(label: string, compiler: string, targets: boolean): Result[] {
  const root = writeProject(`drizzle-${compiler}`, drizzleProject())
  const home = join(root, '../node_modules', compiler)
  mkdirSync(join(root, 'node_modules'))
  symlinkSync(home, join(root, 'node_modules/typescript'))
  const { calls, tsc } = alternate(5, ['calls', 'tsc'], (side) => {
    rmSync(join(root, 'node_modules/.cache'), { recursive: true, force: true })
    if (side === 'calls') return worker<{ time: number; memory: number }>('inferred', root)
    const start = performance.now()
    execFileSync(process.execPath, [join(home, 'bin/tsc'), '-p', root], { stdio: 'inherit' })
    return { time: performance.now() - start, memory: 0 }
  })
  const time = (samples: { time: number }[]): number => median(samples.map((one) => one.time))
  const memory = median(calls.map((one) => one.memory))
  return [
    ratio(
      `${label}, all calls / \`tsc --noEmit\``,
      time(calls),
      time(tsc),
      'ms',
      targets ? { atMost: 1 } : undefined,
    ),
    {
      what: `${label}, memory that they add`,
      figures: `${short(memory)} MB`,
      value: memory,
      unit: ' MB',
      target: targets ? { atMost: 500 } : undefined,
    },
  ]
}

export function inferred(): Section {
  return {
    title: `Types from the compiler: ${2 * TABLES} calls on ${TABLES} Drizzle tables`,
    results: [
      ...compared('TypeScript 7', 'typescript7', true),
      ...compared('TypeScript 6', 'typescript', false),
    ],
  }
}
