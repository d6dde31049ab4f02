// What the samples of every framework read and write. Only `passwordHash` is kept from readers, and `pinned` from writers.
import { eq } from 'drizzle-orm'
import { db, type NewPost, posts, users } from './drizzle'

export async function findUser(id: number) {
  const [user] = await db.select().from(users).where(eq(users.id, id))
  if (!user) throw new Error('No such user')
  return user
}

export async function findProfile(id: number) {
  const [profile] = await db
    .select({ id: users.id, name: users.name })
    .from(users)
    .where(eq(users.id, id))
  return profile
}

export function listUsers() {
  return db.select().from(users)
}

export async function listPosts() {
  const items = await db.query.posts.findMany({ with: { author: true } })
  return { items, total: items.length }
}

export async function findPost(id: number) {
  const [post] = await db.select().from(posts).where(eq(posts.id, id))
  return post
}

export async function updatePost(id: number, changes: Partial<NewPost>) {
  await db.update(posts).set(changes).where(eq(posts.id, id))
}
