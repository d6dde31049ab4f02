import { relations } from 'drizzle-orm'
import { boolean, integer, pgTable, serial, text } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pg-proxy'

export const users = pgTable('users', {
  id: serial().primaryKey(),
  name: text().notNull(),
  email: text().notNull(),
  /** @pex admin:rw */
  passwordHash: text().notNull(),
})

export const posts = pgTable('posts', {
  id: serial().primaryKey(),
  title: text().notNull(),
  text: text(),
  authorId: integer().references(() => users.id),
  /** @pex admin:rw,**:r */
  pinned: boolean().notNull().default(false),
})

export const postRelations = relations(posts, ({ one }) => ({
  author: one(users, { fields: [posts.authorId], references: [users.id] }),
}))

export const db = drizzle(async () => ({ rows: [] }), { schema: { users, posts, postRelations } })

export type User = typeof users.$inferSelect
export type Post = typeof posts.$inferSelect
export type NewPost = typeof posts.$inferInsert
