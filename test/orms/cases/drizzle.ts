import { PGlite } from '@electric-sql/pglite'
import { eq, getTableColumns, type InferSelectModel, relations, sql } from 'drizzle-orm'
import { alias, integer, jsonb, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pglite'
import { createInsertSchema, createSelectSchema } from 'drizzle-zod'
import { permissions, structTags } from 'fieldtags/macro'
import { z } from 'zod'

const stamps = {
  /** @pex admin:r */
  ip: text().notNull(),
  createdAt: timestamp('created_at').notNull(),
}

/** @roles admin,user */
export const users = pgTable('users', {
  id: serial().primaryKey(),
  /** @json full_name */
  name: text().notNull(),
  /** @pex admin:rw */
  note: text().notNull(),
  pin: text('pin_code').notNull(), // @pex admin:rw
  ...stamps,
  extra: jsonb().$type<{ theme: string; /** @pex admin:r */ token: string }>(),
})

export const posts = pgTable('posts', {
  id: serial().primaryKey(),
  note: text().notNull(),
  authorId: integer('author_id')
    .notNull()
    .references(() => users.id),
})

/** @pex admin:r */
export const keys = pgTable('keys', {
  /** @pex user:r,admin:r */
  id: serial().primaryKey(),
  ...stamps,
  value: text().notNull(),
})

const ofUsers = relations(users, ({ many }) => ({ posts: many(posts) }))
const ofPosts = relations(posts, ({ one }) => ({
  author: one(users, { fields: [posts.authorId], references: [users.id] }),
}))

const client = new PGlite()
const db = drizzle(client, { schema: { users, posts, keys, ofUsers, ofPosts } })
await client.exec(`
  create table users (id serial, name text, note text, pin_code text, ip text, created_at timestamp, extra jsonb);
  create table posts (id serial, note text, author_id int);
  create table keys (id serial, ip text, created_at timestamp, value text);
  insert into users values (1, 'Ada', 'SECRET', 'SECRET', 'SECRET', '2020-01-02', '{"theme":"dark","token":"SECRET"}');
  insert into posts values (7, 'hello', 1);
  insert into keys values (3, 'SECRET', '2020-01-02', 'SECRET');
`)

const ada = { id: 1, full_name: 'Ada', createdAt: new Date('2020-01-02'), extra: { theme: 'dark' } }
const post = { id: 7, note: 'hello', authorId: 1 }
const byAuthor = eq(posts.authorId, users.id)
const boss = alias(users, 'boss')
const { note: _note, ...others } = getTableColumns(users)

const [row] = await db.select().from(users)
const [key] = await db.select().from(keys)
const joined = await db.select().from(posts).innerJoin(users, byAuthor)
const renamed = await db
  .select({
    code: users.pin,
    name: users.note,
    note: posts.note,
    loud: sql<string>`upper(${users.pin})`,
  })
  .from(posts)
  .innerJoin(users, byAuthor)
const aliased = await db.select({ id: boss.id, code: boss.pin }).from(boss)
const inner = db.select({ id: users.id, code: users.pin }).from(users).as('inner')
const outer = await db.select({ id: inner.id, again: inner.code }).from(inner)
const rest = await db.select(others).from(users)
const withPosts = await db.query.users.findMany({ with: { posts: true } })
const partial = await db.query.posts.findFirst({
  columns: { id: true, note: true },
  with: { author: { columns: { id: true, note: true } } },
})
const extras = await db.query.users.findMany({
  columns: { id: true },
  extras: (table) => ({ low: sql<string>`upper(${table.pin})`.as('low') }),
})
const returned = await db
  .update(users)
  .set({ name: 'Ada' })
  .returning({ id: users.id, code: users.pin })
const mapped = withPosts.map(({ posts: own, pin, ...user }) => ({
  ...user,
  code: pin,
  count: own.length,
}))
await client.close()

const Selected = createSelectSchema(users)
const Inserted = createInsertSchema(users, { pin: z.string().min(4) }).omit({ id: true })
const Users = permissions<typeof users.$inferSelect>()

export const cases = {
  'a row hides what its table protects': [() => Users.extract(row, 'user'), ada],
  'an admin gets it': [() => Users.extract(row, 'admin').pin, 'SECRET'],
  'an insert takes only what may be written': [
    () =>
      permissions<typeof users.$inferInsert>().accept(
        { full_name: 'A', pin: '1' },
        'user',
        'create',
      ),
    { name: 'A' },
  ],
  'a rule on the table covers columns that are spread in': [
    () => [
      permissions<InferSelectModel<typeof keys>>().extract(key, 'user'),
      permissions<typeof key>().extract(key, 'user'),
    ],
    [{ id: 3 }, { id: 3 }],
  ],
  'in a join, each table has its own rule for a name': [
    () => permissions<typeof joined>().extract(joined, 'user'),
    [{ posts: post, users: ada }],
  ],
  'a renamed or computed column keeps its rule': [
    () => permissions<typeof renamed>().extract(renamed, 'user'),
    [{ note: 'hello' }],
  ],
  'so does one of an alias, a subquery or a returning clause': [
    () =>
      permissions<[typeof aliased, typeof outer, typeof returned]>().extract(
        [aliased, outer, returned],
        'user',
      ),
    [[{ id: 1 }], [{ id: 1 }], [{ id: 1 }]],
  ],
  'the rest of the columns keep theirs': [
    () => permissions<typeof rest>().extract(rest, 'user'),
    [ada],
  ],
  'a relation has the rules of its own table': [
    () => permissions<typeof withPosts>().extract(withPosts, 'user'),
    [{ ...ada, posts: [post] }],
  ],
  'partial selects tell two tables with the same columns apart': [
    () => permissions<NonNullable<typeof partial>>().extract(partial, 'user'),
    { id: 7, note: 'hello', author: { id: 1 } },
  ],
  'an extra takes the rule of the column that it reads': [
    () => permissions<typeof extras>().extract(extras, 'user'),
    [{ id: 1 }],
  ],
  'rows that are taken apart and spread keep their rules': [
    () => permissions<typeof mapped>().extract(mapped, 'user'),
    [{ ...ada, count: 1 }],
  ],
  'drizzle-zod keeps them, also for a column that is refined': [
    () => [
      permissions<z.infer<typeof Selected>>().extract(row, 'user'),
      permissions<z.infer<typeof Inserted>>().fields('user', 'create'),
    ],
    [ada, ['name', 'createdAt', 'extra']],
  ],
  'fields come in the order declared': [
    () => Object.keys(structTags<typeof users.$inferSelect>()),
    ['id', 'name', 'note', 'pin', 'ip', 'createdAt', 'extra'],
  ],
}
