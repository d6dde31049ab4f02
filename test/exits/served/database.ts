// Drizzle over a driver that has one row for each table, and notes what is written.
import { integer, jsonb, pgTable, text } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pg-proxy'

export const users = pgTable('users', {
  id: integer().notNull(),
  name: text().notNull(),
  town: text().notNull(),
  /** @pex admin:rw */
  pin: text().notNull(),
})

export const shops = pgTable('shops', {
  id: integer().notNull(),
  name: text().notNull(),
  town: text().notNull(),
  /** @pex admin:rw */
  bank: jsonb().$type<{ iban: string }>().notNull(),
})

export const teams = pgTable('teams', {
  name: text(),
  town: text(),
  /** @pex admin:rw,**:r */
  plan: text(),
})

export type User = typeof users.$inferSelect
export type Shop = typeof shops.$inferSelect
export type Team = typeof teams.$inferInsert

const STORED: Record<string, unknown> = {
  id: 1,
  name: 'Ada',
  town: 'Bath',
  pin: 'MARKER',
  bank: { iban: 'MARKER' },
}

/** Each value that was written to `teams.plan`. */
export const plans: unknown[] = []

async function answer(sql: string, values: unknown[]) {
  const selected = /^select (.*?) from/.exec(sql)?.[1]
  if (selected)
    return { rows: [selected.split(', ').map((name) => STORED[/(\w+)"$/.exec(name)![1]])] }
  // `plan` is the last column, so an insert ends with its value.
  const position = /(?:"plan" = \$|\$(?=\d+\)$))(\d+)/.exec(sql)?.[1]
  if (position) plans.push(values[Number(position) - 1])
  return { rows: [] }
}

export const db = drizzle(answer, { schema: { users, shops } })
