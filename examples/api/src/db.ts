import { PGlite } from '@electric-sql/pglite'
import { drizzle } from 'drizzle-orm/pglite'
import * as schema from './schema.ts'

/** Postgres in this process, and in memory: each run starts from the same rows. */
export const db = drizzle(new PGlite(), { schema })

await db.$client.exec(`
  create table users (
    id serial primary key,
    name text not null,
    email text not null,
    settings jsonb not null,
    password_hash text not null
  );
  create table posts (
    id serial primary key,
    title text not null,
    flagged boolean not null default false,
    author_id integer not null references users
  );
`)

const settings = { theme: 'light', quota: 5 } as const
await db.insert(schema.users).values([
  { name: 'Ada', email: 'ada@example.com', settings, passwordHash: 'a1f3' },
  { name: 'Alan', email: 'alan@example.com', settings, passwordHash: '9c0e' },
  { name: 'Grace', email: 'grace@example.com', settings, passwordHash: '77b2' },
])
await db.insert(schema.posts).values([
  { title: 'Engines', authorId: 1 },
  { title: 'Machines', authorId: 2, flagged: true },
])
