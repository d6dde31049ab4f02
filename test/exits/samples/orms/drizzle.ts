import { count, eq, getTableColumns } from 'drizzle-orm'
import { Hono } from 'hono'
import { db, posts, users } from '../models/drizzle'

export const app = new Hono()

const { passwordHash, ...publicColumns } = getTableColumns(users)

app.get('/all', async (c) => c.json(await db.select().from(users))) // finds unfiltered-read passwordHash as [].passwordHash
app.get('/renamed', async (c) => c.json(await db.select({ code: passwordHash }).from(users))) // finds unfiltered-read passwordHash as [].code
app.get('/joined', async (c) => {
  const rows = await db.select().from(posts).innerJoin(users, eq(users.id, posts.authorId))
  return c.json(rows) // finds unfiltered-read passwordHash as [].users.passwordHash
})
app.get('/returning', async (c) => c.json(await db.delete(users).returning())) // finds unfiltered-read passwordHash
app.get('/relational', async (c) => c.json(await db.query.users.findFirst())) // finds unfiltered-read passwordHash
app.get('/transaction', async (c) => c.json(await db.transaction((tx) => tx.select().from(users)))) // finds unfiltered-read passwordHash

app.get('/listed', async (c) => c.json(await db.select(publicColumns).from(users)))
app.get('/where', async (c) =>
  c.json(await db.select({ id: users.id }).from(users).where(eq(passwordHash, ''))),
)
app.get('/count', async (c) => c.json(await db.select({ total: count() }).from(users)))
app.get('/returning/id', async (c) => c.json(await db.delete(users).returning({ id: users.id })))
app.get('/columns', async (c) =>
  c.json(await db.query.users.findMany({ columns: { passwordHash: false } })),
)
app.get('/with', async (c) =>
  c.json(await db.query.posts.findMany({ with: { author: { columns: { name: true } } } })),
)

const fresh = { title: 'New' }

app.post('/insert', async (c) => {
  const body = await c.req.json()
  await db.insert(posts).values(body) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/insert-many', async (c) => {
  const body = await c.req.json()
  await db.insert(posts).values([fresh, { ...body }]) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/update', async (c) => {
  const body = await c.req.json()
  await db.update(posts).set(body) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/upsert', async (c) => {
  const body = await c.req.json()
  await db.insert(posts).values(fresh).onConflictDoUpdate({ target: posts.id, set: body }) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/transaction', async (c) => {
  const body = await c.req.json()
  await db.transaction((tx) => tx.update(posts).set(body)) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/title', async (c) => {
  const body = await c.req.json()
  await db.insert(posts).values({ title: body.title })
  return c.body(null, 204)
})
app.post('/where', async (c) => {
  const body = await c.req.json()
  await db.update(posts).set(fresh).where(eq(posts.pinned, body.pinned))
  return c.body(null, 204)
})
// To mend one of these leaves the other.
app.post('/two-writes', async (c) => {
  const body = await c.req.json()
  if (body.id)
    await db.update(posts).set(body) // finds unfiltered-write pinned
  else await db.insert(posts).values(body) // finds unfiltered-write pinned
  return c.body(null, 204)
})
