import { type Context, Hono } from 'hono'
import { createFactory, createMiddleware } from 'hono/factory'
import { HTTPException } from 'hono/http-exception'
import { streamSSE } from 'hono/streaming'
import type { User } from '../models/drizzle'
import { findProfile, findUser, listPosts } from '../models/queries'

export const app = new Hono<{ Variables: { user: User } }>()

app.get('/json', async (c) => {
  const page = await listPosts()
  return c.json(page) // finds unfiltered-read passwordHash as items[].author.passwordHash
})
app.get('/text', async (c) => c.text(JSON.stringify(await findUser(1)))) // finds unfiltered-read passwordHash
app.get('/body', async (c) => c.body(JSON.stringify(await findUser(1)), 200)) // finds unfiltered-read passwordHash
app.get('/html', async (c) => {
  return c.html(`<script>window.user = ${JSON.stringify(await findUser(1))}</script>`) // finds unfiltered-read passwordHash
})
app.get('/new-response', async (c) => c.newResponse(JSON.stringify(await findUser(1)))) // finds unfiltered-read passwordHash
app.get('/response', async () => Response.json(await findUser(1))) // finds unfiltered-read passwordHash
app.get('/events', (c) =>
  streamSSE(c, async (stream) => {
    await stream.writeSSE({ data: JSON.stringify(await findUser(1)) }) // finds unfiltered-read passwordHash
  }),
)
app.get('/thrown', async () => {
  const res = Response.json({ taken: await findUser(1) }) // finds unfiltered-read passwordHash
  throw new HTTPException(409, { res })
})

export const chained = new Hono()
  .get('/profile', async (c) => c.json(await findProfile(1)))
  .get('/user', async (c) => c.json(await findUser(1), 200)) // finds unfiltered-read passwordHash

export async function showUser(context: Context) {
  return context.json(await findUser(1)) // finds unfiltered-read passwordHash
}

export const handlers = createFactory().createHandlers(async (c) => {
  return c.json(await findUser(1)) // finds unfiltered-read passwordHash
})

app.use(
  createMiddleware<{ Variables: { user: User } }>(async (c, next) => {
    c.set('user', await findUser(1))
    await next()
  }),
)
app.get('/me', (c) => c.json(c.get('user'))) // finds unfiltered-read passwordHash
app.get('/me/var', (c) => c.json({ me: c.var.user })) // finds unfiltered-read passwordHash as me.passwordHash
app.get('/me/name', (c) => c.json({ name: c.get('user').name }))
app.get('/me/home', (c) => c.redirect(`/users/${c.var.user.id}`))
