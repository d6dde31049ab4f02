import express, { type Request, type Response } from 'express'
import type { NewPost } from '../models/drizzle'
import { updatePost } from '../models/queries'

export const app = express()

app.patch('/body', async (req, res) => {
  await updatePost(1, req.body) // finds unfiltered-write pinned
  res.sendStatus(204)
})
app.patch('/query', async (req, res) => {
  await updatePost(1, req.query) // finds unfiltered-write pinned
  res.sendStatus(204)
})
app.patch('/params/:pinned', async (req, res) => {
  await updatePost(1, { pinned: JSON.parse(req.params.pinned) }) // finds unfiltered-write pinned
  res.sendStatus(204)
})
app.patch('/one-field', async (req, res) => {
  await updatePost(1, { title: req.body.title, pinned: req.body.pinned }) // finds unfiltered-write pinned
  res.sendStatus(204)
})
app.patch('/nested', async (req, res) => {
  await updatePost(1, req.body.post) // finds unfiltered-write pinned
  res.sendStatus(204)
})
app.patch('/destructured', async ({ body }, res) => {
  await updatePost(1, body) // finds unfiltered-write pinned
  res.sendStatus(204)
})

// A type argument checks nothing at run time.
export async function typedBody(
  req: Request<object, unknown, Pick<NewPost, 'title'>>,
  res: Response,
) {
  await updatePost(1, req.body) // finds unfiltered-write pinned
  res.sendStatus(204)
}

app.patch('/title', async (req, res) => {
  await updatePost(1, { title: req.body.title })
  res.sendStatus(204)
})
app.post('/pin/:id', async (req, res) => {
  await updatePost(Number(req.params.id), { pinned: true })
  res.sendStatus(204)
})
app.post('/defaults', async (_req, res) => {
  await updatePost(1, res.locals.defaults)
  res.sendStatus(204)
})
