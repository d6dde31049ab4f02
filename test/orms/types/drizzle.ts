import { PGlite } from '@electric-sql/pglite'
import { eq } from 'drizzle-orm'
import { integer, jsonb, pgEnum, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pglite'
import { permissions, structTags, type View } from 'fieldtags/macro'
import type { is as Is } from './expect.js'

export type Handle = string & { readonly brand: 'handle' }
export enum Theme {
  Dark = 'dark',
  Light = 'light',
}

/** @roles admin,user */
export const users = pgTable('users', {
  /** @pex **:r */
  id: serial().primaryKey(),
  /** @pex **:r,user:rw,admin:rw @json user_name */
  handle: text().$type<Handle>().notNull(),
  plan: pgEnum('plan', ['free', 'paid'])().notNull(),
  /** @pex **:r */
  prefs: jsonb().$type<{ theme: Theme; /** @pex admin:rw */ quota: number }>(),
  seen: timestamp().notNull(),
  /** @pex admin:rw */
  salary: integer().notNull(),
  /** @pex *: */
  passwordHash: text('hash').notNull(),
})

const notes = pgTable('notes', {
  id: serial().primaryKey(),
  /** @pex admin:r */
  remark: text(),
})

const client = new PGlite()
const db = drizzle(client)
await client.exec(`
  create table users (id serial, handle text, plan text, prefs jsonb, seen timestamp, salary int, hash text);
  insert into users values (1, 'ada', 'free', '{"theme":"dark","quota":3}', '2020-01-02', 9, 'SECRET');
`)

export const Users = permissions<typeof users.$inferSelect>()
const who: { id: number; roles: string[] } = { id: 1, roles: ['user'] }
const [row] = await db.select().from(users)
const picked = await db.select({ handle: users.handle, salary: users.salary }).from(users)
const body = { user_name: 'lovelace', seen: '2021-01-02T00:00:00Z', passwordHash: 'mine' }
const [updated] = await db
  .update(users)
  .set(Users.accept(body, who, 'update'))
  .where(eq(users.id, 1))
  .returning()
await client.close()

export const results = {
  seen: Users.extract(row, who),
  picked: Users.extract(picked, 'user'),
  updated: Users.extract(updated, 'admin'),
  note: permissions<typeof notes.$inferSelect>().extract({ id: 1, remark: 'SECRET' }, who),
}
export const facts = [updated.handle, updated.passwordHash]
export const expected = ['lovelace', 'SECRET']

declare const is: typeof Is
export type NewUser = typeof users.$inferInsert
export function types({ seen, picked, note }: typeof results, fresh: View<NewUser, 'user'>): void {
  is<Handle>()(seen.user_name)
  is<'free' | 'paid'>()(seen.plan)
  is<{ theme: Theme; quota?: number } | null>()(seen.prefs)
  is<Date>()(seen.seen)
  is<number | undefined>()(seen.salary)
  // @ts-expect-error no role may read it
  void seen.passwordHash
  is<{ user_name: Handle }[]>()(picked)
  is<{ id: number; remark?: string | null }>()(note)
  is<Handle>()(fresh.user_name)
  is<'user_name'>()(structTags<typeof users.$inferSelect>().handle.json)
}
