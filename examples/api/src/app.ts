import { eq } from 'drizzle-orm'
import { permissions } from 'fieldtags/macro'
import { Hono } from 'hono'
import { db } from './db.ts'
import { type FeedItem, type Post, posts, type User, users } from './schema.ts'

const Users = permissions<User>()
const Posts = permissions<Post>()
const Feed = permissions<FeedItem>()

interface Session {
  id: number
  roles: ['admin' | 'user']
}

/** Stands in for real sign-in. A request without a token has no session. */
const sessions = new Map<string | undefined, Session>([
  ['Bearer ada-token', { id: 1, roles: ['user'] }],
  ['Bearer alan-token', { id: 2, roles: ['user'] }],
  ['Bearer admin-token', { id: 3, roles: ['admin'] }],
])

export const app = new Hono()

app.get('/posts', async (c) => {
  const who = sessions.get(c.req.header('authorization'))
  const feed = await db.query.posts.findMany({ with: { author: true }, orderBy: posts.id })
  return c.json(Feed.extract(feed, who))
})

app.post('/posts', async (c) => {
  const who = sessions.get(c.req.header('authorization'))
  if (!who) return c.json({ error: 'SIGN_IN' }, 401)
  // Under `strict` the title is known to be there, and to be a string.
  const draft = Posts.accept(await c.req.json(), who, 'create', { denied: 'throw' })
  const [post] = await db
    .insert(posts)
    .values({ ...draft, authorId: who.id })
    .returning()
  return c.json(Posts.extract(post!, who), 201)
})

app.patch('/users/:id{[0-9]{1,9}}', async (c) => {
  const who = sessions.get(c.req.header('authorization'))
  const body: unknown = await c.req.json()
  const byId = eq(users.id, Number(c.req.param('id')))
  // The whole row is written back, so it stays locked in between.
  const user = await db.transaction(async (tx) => {
    const [current] = await tx.select().from(users).where(byId).for('update')
    if (!current) return undefined
    const next = Users.patch(current, body, who, { denied: 'throw' })
    await tx.update(users).set(next).where(byId)
    return next
  })
  return user ? c.json(Users.extract(user, who)) : c.notFound()
})

app.onError((error: Error & { code?: string; fields?: string[]; path?: string }, c) => {
  if (error.code === 'FIELD_DENIED') return c.json({ error: error.code, fields: error.fields }, 403)
  if (error.code === 'FIELD_SHAPE') return c.json({ error: error.code, path: error.path }, 400)
  if (error instanceof SyntaxError) return c.json({ error: 'NOT_JSON' }, 400)
  throw error
})
