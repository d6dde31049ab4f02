import { defineHandler, H3, HTTPError, readBody, readValidatedBody } from 'h3'
import type { NewPost } from '../models/drizzle'
import { findProfile, findUser, updatePost } from '../models/queries'
import { PostText, WholePost } from '../models/schemas'

export const app = new H3()

app.get('/user', () => findUser(1)) // finds unfiltered-read passwordHash
app.on('GET', '/on', async () => {
  return { user: await findUser(1) } // finds unfiltered-read passwordHash as user.passwordHash
})
export const defined = defineHandler(async () => {
  return findUser(1) // finds unfiltered-read passwordHash
})
app.post('/thrown', async () => {
  throw new HTTPError({ status: 409, data: await findUser(1) }) // finds unfiltered-read passwordHash
})
app.get('/profile', () => findProfile(1))

app.patch('/body', async (event) => {
  await updatePost(1, (await readBody<NewPost>(event))!) // finds unfiltered-write pinned
})
app.patch('/json', async (event) => {
  await updatePost(1, (await event.req.json()) as NewPost) // finds unfiltered-write pinned
})
app.patch('/valid-with-it', async (event) => {
  await updatePost(1, await readValidatedBody(event, WholePost)) // finds unfiltered-write pinned
})
app.patch('/valid', async (event) => {
  await updatePost(1, await readValidatedBody(event, PostText))
})
