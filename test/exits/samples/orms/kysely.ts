import { Hono } from 'hono'
import { jsonObjectFrom } from 'kysely/helpers/postgres'
import { db } from '../models/kysely'

export const app = new Hono()

const PUBLIC = ['id', 'name'] as const
const users = db.selectFrom('user')

app.get('/all', async (c) => c.json(await users.selectAll().execute())) // finds unfiltered-read passwordHash as [].passwordHash
app.get('/renamed', async (c) => c.json(await users.select('passwordHash as code').execute())) // finds unfiltered-read passwordHash as [].code
app.get('/returning', async (c) => c.json(await db.deleteFrom('user').returningAll().execute())) // finds unfiltered-read passwordHash
app.get('/nested', async (c) => {
  const query = db.selectFrom('post').select(jsonObjectFrom(users.selectAll()).as('author'))
  return c.json(await query.execute()) // finds unfiltered-read passwordHash
})

app.get('/listed', async (c) =>
  c.json(await users.select(PUBLIC).where('passwordHash', '=', '').execute()),
)
app.get('/other-table', async (c) => {
  return c.json(
    await users.innerJoin('post', 'post.authorId', 'user.id').selectAll('post').execute(),
  )
})

const insert = db.insertInto('post').values({ title: 'New' })

app.post('/insert', async (c) => {
  const body = await c.req.json()
  await db.insertInto('post').values(body).execute() // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/replace', async (c) => {
  const body = await c.req.json()
  await db.replaceInto('post').values([body]).execute() // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/update', async (c) => {
  const body = await c.req.json()
  await db.updateTable('post').set(body).execute() // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/one-column', async (c) => {
  const body = await c.req.json()
  await db.updateTable('post').set('pinned', body.pinned).execute() // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/upsert', async (c) => {
  const body = await c.req.json()
  await insert.onConflict((conflict) => conflict.doUpdateSet(body)).execute() // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/title', async (c) => {
  const body = await c.req.json()
  await db.insertInto('post').values({ title: body.title }).execute()
  return c.body(null, 204)
})
app.post('/where', async (c) => {
  const body = await c.req.json()
  await db.updateTable('post').set('title', body.title).where('pinned', '=', body.pinned).execute()
  return c.body(null, 204)
})
