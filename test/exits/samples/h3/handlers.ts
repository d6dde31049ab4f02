import {
  createError,
  createRouter,
  defineEventHandler,
  eventHandler,
  getQuery,
  getValidatedQuery,
  readBody,
  readFormData,
  readRawBody,
  readValidatedBody,
  send,
} from 'h3'
import { findProfile, findUser, listUsers, updatePost } from '../models/queries'
import { PostText, WholePost } from '../models/schemas'

export default defineEventHandler(async () => {
  return findUser(1) // finds unfiltered-read passwordHash
})
export const short = eventHandler(() => listUsers()) // finds unfiltered-read passwordHash as [].passwordHash
export const withHooks = defineEventHandler({
  onRequest: [],
  async handler() {
    return { user: await findUser(1) } // finds unfiltered-read passwordHash as user.passwordHash
  },
})
export const sent = defineEventHandler(async (event) => {
  await send(event, JSON.stringify(await findUser(1)), 'application/json') // finds unfiltered-read passwordHash
})
export const byNode = defineEventHandler(async (event) => {
  event.node.res.end(JSON.stringify(await findUser(1))) // finds unfiltered-read passwordHash
})
export const thrown = defineEventHandler(async () => {
  throw createError({ statusCode: 409, data: await findUser(1) }) // finds unfiltered-read passwordHash
})
export const router = createRouter()
  .get(
    '/profile',
    defineEventHandler(() => findProfile(1)),
  )
  .get(
    '/user',
    defineEventHandler(() => findUser(1)), // finds unfiltered-read passwordHash
  )
export const middleware = defineEventHandler(async (event) => {
  event.context.user = await findUser(1)
})

export const body = defineEventHandler(async (event) => {
  await updatePost(1, await readBody(event)) // finds unfiltered-write pinned
})
export const query = defineEventHandler(async (event) => {
  await updatePost(1, getQuery(event)) // finds unfiltered-write pinned
})
export const form = defineEventHandler(async (event) => {
  await updatePost(1, Object.fromEntries(await readFormData(event))) // finds unfiltered-write pinned
})
export const raw = defineEventHandler(async (event) => {
  await updatePost(1, JSON.parse((await readRawBody(event)) ?? '{}')) // finds unfiltered-write pinned
})
export const validWithIt = defineEventHandler(async (event) => {
  await updatePost(1, await readValidatedBody(event, WholePost.parse)) // finds unfiltered-write pinned
})
export const valid = defineEventHandler(async (event) => {
  await updatePost(1, await readValidatedBody(event, PostText.parse))
  await updatePost(2, await getValidatedQuery(event, (given) => PostText.parse(given)))
})
