// Fastify writes a reply by its schema, and leaves out what that doesn't list.
// It checks a body by its schema too, but removes other keys only under `additionalProperties: false`.
import Fastify from 'fastify'
import type { NewPost } from '../models/drizzle'
import { findUser, listUsers, updatePost } from '../models/queries'

export const app = Fastify()

const profile = { type: 'object', properties: { id: { type: 'number' }, name: { type: 'string' } } }
const whole = { type: 'object', properties: { passwordHash: { type: 'string' } } }

app.get('/listed', { schema: { response: { 200: profile } } }, async () => findUser(1))
app.get(
  '/items',
  { schema: { response: { '2xx': { type: 'array', items: profile } } } },
  async (_request, reply) => {
    return reply.send(await listUsers())
  },
)
app.route({
  method: 'GET',
  url: '/route',
  schema: { response: { 200: profile } },
  handler: () => findUser(1),
})

app.get('/names-it', { schema: { response: { 200: whole } } }, async () => {
  return findUser(1) // finds unfiltered-read passwordHash
})
app.get(
  '/open',
  { schema: { response: { 200: { ...profile, additionalProperties: true } } } },
  async () => {
    return findUser(1) // finds unfiltered-read passwordHash
  },
)
app.get('/other-status', { schema: { response: { 404: profile } } }, async () => {
  return findUser(1) // finds unfiltered-read passwordHash
})
app.get('/only-query', { schema: { querystring: profile } }, async () => {
  return findUser(1) // finds unfiltered-read passwordHash
})

const title = { type: 'object', properties: { title: { type: 'string' } } }
const onlyTitle = { ...title, additionalProperties: false }

app.patch<{ Body: NewPost }>('/closed', { schema: { body: onlyTitle } }, async (request) => {
  await updatePost(1, request.body)
})
app.patch<{ Body: NewPost }>('/not-closed', { schema: { body: title } }, async (request) => {
  await updatePost(1, request.body) // finds unfiltered-write pinned
})
