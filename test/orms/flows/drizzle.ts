import { PGlite } from '@electric-sql/pglite'
import { count, eq, max, relations, type SQL, sql } from 'drizzle-orm'
import { integer, jsonb, pgTable, text, unionAll } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pglite'

const users = pgTable('users', {
  id: integer().primaryKey(),
  name: text().notNull(),
  /** @pex admin:rw */
  pin: text('pin_code').notNull(),
  /** @pex admin:rw */
  bank: jsonb().$type<{ iban: string }>().notNull(),
  loud: text().generatedAlwaysAs((): SQL => sql`upper(${users.pin})`),
  quiet: text().generatedAlwaysAs(sql`upper(pin_code)`),
})
const guests = pgTable('guests', { name: text().notNull(), pin: text().notNull() })
const posts = pgTable('posts', {
  id: integer().primaryKey(),
  title: text().notNull(),
  authorId: integer('author_id').notNull(),
})
const ofUsers = relations(users, ({ many }) => ({ posts: many(posts) }))
const ofPosts = relations(posts, ({ one }) => ({
  author: one(users, { fields: [posts.authorId], references: [users.id] }),
}))

const client = new PGlite()
const db = drizzle(client, { schema: { users, guests, posts, ofUsers, ofPosts } })
await client.exec(`
  create table users (id int, name text, pin_code text, bank jsonb, loud text, quiet text);
  create table guests (name text, pin text);
  create table posts (id int, title text, author_id int);
  insert into users values (1, 'Ada', 'SECRET', '{"iban":"SECRET"}', 'SECRET', 'SECRET');
  insert into guests values ('Bo', 'none');
  insert into posts values (7, 'Notes', 1);
`)
export const close = () => client.close()

const fromGuests = () => db.select({ name: guests.name, pin: guests.pin }).from(guests)
const fromUsers = () => db.select({ name: users.name, pin: users.pin }).from(users)

export const generatedColumns = () => db.select().from(users)
export const union = () => unionAll(fromGuests(), fromUsers())
export const chainedUnion = () => fromGuests().unionAll(fromUsers())
export const wholeRow = () =>
  db.select({ id: users.id, all: sql`row_to_json(${users})` }).from(users)
export const subqueryInSql = () =>
  db
    .select({
      id: posts.id,
      code: sql<string>`(${db.select({ pin: users.pin }).from(users).limit(1)})`,
    })
    .from(posts)
export const namedInText = () =>
  db.select({ name: sql<string>`lower(name)`, code: sql<string>`upper(pin_code)` }).from(users)
export const otherTableInText = () =>
  db
    .select({ id: posts.id, code: sql<string>`(select u.pin_code from users u limit 1)` })
    .from(posts)
export const counts = () =>
  db
    .select({
      all: count(),
      top: max(posts.id),
      users: sql<number>`(select count(*)::int from ${users})`,
    })
    .from(posts)
export async function outOfJson() {
  const [row] = await db.select().from(users)
  return { name: row!.name, ...row!.bank }
}
export const extrasInWith = () =>
  db.query.posts.findMany({
    columns: { id: true },
    with: {
      author: {
        columns: { id: true },
        extras: (author) => ({
          low: sql<string>`lower(${author.name})`.as('low'),
          code: sql<string>`upper(${author.pin})`.as('code'),
        }),
      },
    },
  })
export async function commonTable() {
  const codes = db.$with('codes').as(db.select({ id: users.id, code: users.pin }).from(users))
  return db.with(codes).select().from(codes)
}
export const inTransaction = () =>
  db.transaction(async (tx) => tx.select({ id: users.id, code: users.pin }).from(users))
export const rawRows = async () => ({
  id: 1,
  rows: (await db.execute(sql`select * from users`)).rows,
})
export const filteredByProtected = () =>
  db.select({ name: users.name }).from(users).where(eq(users.pin, 'SECRET'))

export function aliasInText() {
  const inner = db
    .select({ id: users.id, key: sql<string>`${users.pin}`.as('other') })
    .from(users)
    .as('s')
  return db.select({ id: inner.id, code: sql<string>`upper(s.other)` }).from(inner)
}
export const textAsTable = () =>
  db
    .select({ id: users.id, value: sql<string>`b.value` })
    .from(users)
    .crossJoin(sql`jsonb_each_text(${users.bank}) b`)
export const aliasOfGivenTable = () =>
  db.select({ id: posts.id, code: sql<string>`(select u.pin_code from ${users} u)` }).from(posts)

export const expected = {
  generatedColumns: [{ id: 1, name: 'Ada' }],
  union: [{ name: 'Bo' }, { name: 'Ada' }],
  chainedUnion: [{ name: 'Bo' }, { name: 'Ada' }],
  wholeRow: [{ id: 1 }],
  subqueryInSql: [{ id: 7 }],
  namedInText: [{ name: 'ada' }],
  otherTableInText: [{ id: 7 }],
  counts: [{ all: 1, top: 7, users: 1 }],
  outOfJson: { name: 'Ada' },
  extrasInWith: [{ id: 7, author: { id: 1, low: 'ada' } }],
  commonTable: [{ id: 1 }],
  inTransaction: [{ id: 1 }],
  rawRows: { id: 1 },
  filteredByProtected: [{ name: 'Ada' }],
  aliasInText: [{ id: 1 }],
  textAsTable: [{ id: 1 }],
  aliasOfGivenTable: [{ id: 7 }],
}
