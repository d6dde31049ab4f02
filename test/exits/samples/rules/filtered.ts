import express from 'express'
import { permissions } from 'fieldtags/macro'
import type { User } from '../models/drizzle'
import { findPost, findUser, listPosts, listUsers, updatePost } from '../models/queries'
import { Posts, Users } from './permissions'

export const app = express()

const { extract } = permissions<User>()
const forCaller = (user: User, role: string) => Users.extract(user, role)

app.get('/extract', async (_req, res) => {
  res.json(Users.extract(await findUser(1), res.locals.who))
})
app.get('/stringify', async (_req, res) => {
  res.send(Users.stringify(await listUsers(), res.locals.who))
})
app.get('/clean', async (_req, res) => {
  res.json({ user: Users.clean(await findUser(1), res.locals.who) })
})
app.get('/in-place', async (_req, res) => {
  const page = await listPosts()
  res.json(permissions<typeof page>().extract(page, res.locals.who))
})
app.get('/destructured', async (_req, res) => {
  res.json(extract(await findUser(1), res.locals.who))
})
app.get('/helper', async (_req, res) => {
  res.json((await listUsers()).map((user) => forCaller(user, 'user')))
})
// Everyone may read `pinned`.
app.get('/post', async (_req, res) => {
  res.json(await findPost(1))
})

app.get('/dropped', async (_req, res) => {
  const user = await findUser(1)
  Users.extract(user, res.locals.who)
  res.json(user) // finds unfiltered-read passwordHash
})
app.get('/one-of-two', async (_req, res) => {
  const [user, boss] = await listUsers()
  res.json({ user: Users.extract(user, res.locals.who), boss }) // finds unfiltered-read passwordHash as boss.passwordHash
})
app.get('/put-back', async (_req, res) => {
  const user = await findUser(1)
  res.json({ ...Users.extract(user, res.locals.who), hash: user.passwordHash }) // finds unfiltered-read passwordHash as hash
})
app.get('/own-extract', async (_req, res) => {
  const zip = { extract: <T>(value: T, _role: string) => value }
  res.json(zip.extract(await findUser(1), 'user')) // finds unfiltered-read passwordHash
})

app.patch('/accept', async (req, res) => {
  await updatePost(1, Posts.accept(req.body, 'user', 'update'))
  res.end()
})
app.patch('/patch', async (req, res) => {
  await updatePost(1, Posts.patch(await findPost(1), req.body, res.locals.who))
  res.end()
})
app.patch('/dropped', async (req, res) => {
  Posts.accept(req.body, res.locals.who, 'update')
  await updatePost(1, req.body) // finds unfiltered-write pinned
  res.end()
})
app.patch('/put-back', async (req, res) => {
  await updatePost(1, { ...Posts.accept(req.body, 'user', 'update'), ...req.body }) // finds unfiltered-write pinned
  res.end()
})
// `extract` goes by who may read.
app.patch('/wrong-method', async (req, res) => {
  await updatePost(1, Posts.extract(req.body as Awaited<ReturnType<typeof findPost>>, 'user')) // finds unfiltered-write pinned
  res.end()
})
