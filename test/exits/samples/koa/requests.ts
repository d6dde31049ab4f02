import { bodyParser } from '@koa/bodyparser'
import Router from '@koa/router'
import type { NewPost } from '../models/drizzle'
import { updatePost } from '../models/queries'
import { PostText } from '../models/schemas'

export const router = new Router().use(bodyParser())

router.patch('/body', async (ctx) => {
  await updatePost(1, ctx.request.body as NewPost) // finds unfiltered-write pinned
})
router.patch('/query', async (ctx) => {
  await updatePost(1, ctx.query) // finds unfiltered-write pinned
})
router.patch('/request-query', async (ctx) => {
  await updatePost(1, ctx.request.query) // finds unfiltered-write pinned
})
router.patch('/params/:pinned', async (ctx) => {
  await updatePost(1, { pinned: JSON.parse(ctx.params.pinned) }) // finds unfiltered-write pinned
})

router.patch('/parsed', async (ctx) => {
  await updatePost(1, PostText.parse(ctx.request.body))
})
router.patch('/state', async (ctx) => {
  await updatePost(1, ctx.state.defaults)
})
