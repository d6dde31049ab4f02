import express from 'express'
import { z } from 'zod'
import { findUser, listPosts, listUsers, updatePost } from '../models/queries'
import { PostText, Profile, WholePost } from '../models/schemas'

export const app = express()

app.get('/parsed', async (_req, res) => {
  res.json(Profile.parse(await findUser(1)))
})
app.get('/list', async (_req, res) => {
  res.json(await Profile.array().parseAsync(await listUsers()))
})
app.get('/safely', async (_req, res) => {
  res.json(Profile.safeParse(await findUser(1)).data)
})
app.get('/nested', async (_req, res) => {
  res.json(
    z.object({ items: z.array(z.object({ author: Profile.nullable() })) }).parse(await listPosts()),
  )
})
app.get('/nested/unchecked', async (_req, res) => {
  res.json(z.object({ items: z.array(z.unknown()) }).parse(await listPosts())) // finds unfiltered-read passwordHash
})
app.get('/dropped', async (_req, res) => {
  const user = await findUser(1)
  Profile.parse(user)
  res.json(user) // finds unfiltered-read passwordHash
})
app.get('/passthrough', async (_req, res) => {
  res.json(Profile.passthrough().parse(await findUser(1))) // finds unfiltered-read passwordHash
})
app.get('/listed', async (_req, res) => {
  res.json(Profile.extend({ passwordHash: z.string() }).parse(await findUser(1))) // finds unfiltered-read passwordHash
})

app.patch('/parsed', async (req, res) => {
  await updatePost(1, PostText.parse(req.body))
  res.end()
})
app.patch('/safely', async (req, res) => {
  const result = WholePost.pick({ title: true }).safeParse(req.body)
  if (result.success) await updatePost(1, result.data)
  res.end()
})
// A strict schema throws on any other key, so its result isn't needed.
app.patch('/strict', async (req, res) => {
  PostText.strict().parse(req.body)
  await updatePost(1, req.body)
  res.end()
})
app.patch('/dropped', async (req, res) => {
  PostText.parse(req.body)
  await updatePost(1, req.body) // finds unfiltered-write pinned
  res.end()
})
app.patch('/only-tested', async (req, res) => {
  if (PostText.safeParse(req.body).success) await updatePost(1, req.body) // finds unfiltered-write pinned
  res.end()
})
app.patch('/listed', async (req, res) => {
  await updatePost(1, WholePost.parse(req.body)) // finds unfiltered-write pinned
  res.end()
})
app.patch('/loose', async (req, res) => {
  await updatePost(1, z.looseObject({ title: z.string() }).parse(req.body)) // finds unfiltered-write pinned
  res.end()
})

const validate =
  (schema: z.ZodType): express.RequestHandler =>
  (req, _res, next) => {
    req.body = schema.parse(req.body)
    next()
  }
const verify =
  (schema: z.ZodType): express.RequestHandler =>
  (req, _res, next) => {
    schema.parse(req.body)
    next()
  }

app.patch('/replaced-by-middleware', validate(PostText), async (req, res) => {
  await updatePost(1, req.body)
  res.end()
})
app.patch('/dropped-by-middleware', verify(PostText), async (req, res) => {
  await updatePost(1, req.body) // finds unfiltered-write pinned
  res.end()
})
