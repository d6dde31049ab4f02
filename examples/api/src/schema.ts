import { relations } from 'drizzle-orm'
import { boolean, integer, jsonb, pgTable, serial, text } from 'drizzle-orm/pg-core'

export interface Settings {
  /** @pex **:rw */
  theme: 'light' | 'dark'
  /** @pex **:r,admin:rw */
  quota: number
}

/** @derive owner: id == who.id */
export const users = pgTable('users', {
  /** @pex **:r */
  id: serial().primaryKey(),
  /** @pex **:r,owner:rw,admin:rw @json full_name */
  name: text().notNull(),
  /** @pex owner:rw,admin:r */
  email: text().notNull(),
  /** @pex owner:rw,admin:rw */
  settings: jsonb().$type<Settings>().notNull(),
  /** @pex *: */
  passwordHash: text('password_hash').notNull(),
})

/** @derive author: authorId == who.id */
export const posts = pgTable('posts', {
  /** @pex **:r */
  id: serial().primaryKey(),
  /** @pex **:r,user:rc,author:rw,admin:rw */
  title: text().notNull(),
  /** @pex admin:ru */
  flagged: boolean().notNull().default(false),
  /** @pex **:r */
  authorId: integer('author_id')
    .notNull()
    .references(() => users.id),
})

export const ofPosts = relations(posts, ({ one }) => ({
  author: one(users, { fields: [posts.authorId], references: [users.id] }),
}))

export type User = typeof users.$inferSelect
export type Post = typeof posts.$inferSelect
export type FeedItem = Post & {
  /** @pex **:r */
  author: User
}
