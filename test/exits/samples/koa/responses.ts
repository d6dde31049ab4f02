import Router from '@koa/router'
import Koa, { type Context } from 'koa'
import { findProfile, findUser, listUsers } from '../models/queries'

export const app = new Koa()
export const router = new Router()

app.use(async (ctx) => {
  ctx.body = await findUser(1) // finds unfiltered-read passwordHash
})
router.get('/users', async (ctx) => {
  ctx.body = { users: await listUsers() } // finds unfiltered-read passwordHash as users[].passwordHash
})
router.get('/response', async (ctx) => {
  ctx.response.body = await findUser(1) // finds unfiltered-read passwordHash
})
router.get('/text', async (ctx) => {
  ctx.type = 'json'
  ctx.body = JSON.stringify(await findUser(1)) // finds unfiltered-read passwordHash
})
router.get('/node', async (ctx) => {
  ctx.respond = false
  ctx.res.end(JSON.stringify(await findUser(1))) // finds unfiltered-read passwordHash
})
export async function showUser(context: Context) {
  context.body = await findUser(1) // finds unfiltered-read passwordHash
}

router.get('/profile', async (ctx) => {
  ctx.body = await findProfile(1)
})
app.use(async (ctx, next) => {
  ctx.state.user = await findUser(1)
  await next()
})
export async function queueMail(mail: { body: unknown }) {
  mail.body = await findUser(1)
}
