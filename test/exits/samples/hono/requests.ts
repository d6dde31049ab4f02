import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import { validator } from 'hono/validator'
import type { NewPost } from '../models/drizzle'
import { updatePost } from '../models/queries'
import { PostText, WholePost } from '../models/schemas'

export const app = new Hono()

app.patch('/json', async (c) => {
  await updatePost(1, await c.req.json()) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.patch('/typed', async (c) => {
  await updatePost(1, await c.req.json<{ title: string }>()) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.patch('/form', async (c) => {
  await updatePost(1, await c.req.parseBody()) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.patch('/form-data', async (c) => {
  await updatePost(1, Object.fromEntries(await c.req.formData())) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.patch('/text', async (c) => {
  await updatePost(1, JSON.parse(await c.req.text())) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.patch('/query', async (c) => {
  await updatePost(1, c.req.query()) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.patch('/raw', async (c) => {
  await updatePost(1, (await c.req.raw.json()) as NewPost) // finds unfiltered-write pinned
  return c.body(null, 204)
})

app.patch('/valid', zValidator('json', PostText), async (c) => {
  await updatePost(1, c.req.valid('json'))
  return c.body(null, 204)
})
app.patch('/valid-with-it', zValidator('json', WholePost), async (c) => {
  await updatePost(1, c.req.valid('json')) // finds unfiltered-write pinned
  return c.body(null, 204)
})
// The validator passes, and the handler then reads the body as it came.
app.patch('/read-again', zValidator('json', PostText), async (c) => {
  await updatePost(1, await c.req.json()) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.patch(
  '/own-validator',
  validator('json', (body) => ({ title: String(body.title) })),
  async (c) => {
    await updatePost(1, c.req.valid('json'))
    return c.body(null, 204)
  },
)
app.patch('/title/:id', async (c) => {
  await updatePost(Number(c.req.param('id')), { title: c.req.query('title') })
  return c.body(null, 204)
})
