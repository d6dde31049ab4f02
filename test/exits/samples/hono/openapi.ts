// zod-openapi parses requests. A response's schema only goes into the document.
import { createRoute, OpenAPIHono } from '@hono/zod-openapi'
import { findUser, updatePost } from '../models/queries'
import { PostText, Profile, WholePost } from '../models/schemas'

export const app = new OpenAPIHono()

const show = createRoute({
  method: 'get',
  path: '/user',
  responses: {
    200: { description: 'A user', content: { 'application/json': { schema: Profile } } },
  },
})

app.openapi(show, async (c) => {
  return c.json(await findUser(1), 200) // finds unfiltered-read passwordHash
})
app.openapi(show, async (c) => {
  return c.json(Profile.parse(await findUser(1)), 200)
})

const edit = createRoute({
  method: 'patch',
  path: '/post',
  request: { body: { required: true, content: { 'application/json': { schema: PostText } } } },
  responses: { 204: { description: 'Done' } },
})
const replace = createRoute({
  method: 'put',
  path: '/post',
  request: { body: { required: true, content: { 'application/json': { schema: WholePost } } } },
  responses: { 204: { description: 'Done' } },
})

app.openapi(edit, async (c) => {
  await updatePost(1, c.req.valid('json'))
  return c.body(null, 204)
})
app.openapi(replace, async (c) => {
  await updatePost(1, c.req.valid('json')) // finds unfiltered-write pinned
  return c.body(null, 204)
})
