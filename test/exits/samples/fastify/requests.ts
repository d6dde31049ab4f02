import Fastify, { type FastifyRequest } from 'fastify'
import type { NewPost } from '../models/drizzle'
import { updatePost } from '../models/queries'
import { PostText } from '../models/schemas'

export const app = Fastify()

app.patch('/body', async (request) => {
  await updatePost(1, request.body as NewPost) // finds unfiltered-write pinned
})
app.patch<{ Querystring: NewPost }>('/query', async ({ query }) => {
  await updatePost(1, query) // finds unfiltered-write pinned
})
app.patch<{ Params: { pinned: boolean } }>('/params/:pinned', async (request) => {
  await updatePost(1, { pinned: request.params.pinned }) // finds unfiltered-write pinned
})
export async function rename(request: FastifyRequest<{ Body: { title: string } }>) {
  await updatePost(1, { ...request.body }) // finds unfiltered-write pinned
}

app.patch('/parsed', async (request) => {
  await updatePost(1, PostText.parse(request.body))
})
app.patch<{ Body: NewPost }>('/title', async (request) => {
  await updatePost(1, { title: request.body.title })
})
