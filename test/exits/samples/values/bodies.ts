// Each way to keep a body from the field, beside one like it that doesn't.
import express from 'express'
import { omit, pick } from 'lodash'
import type { NewPost } from '../models/drizzle'
import { updatePost } from '../models/queries'

export const app = express()

app.patch('/rest', async (req, res) => {
  const { pinned, ...changes } = req.body
  await updatePost(1, changes)
  res.end()
})
app.patch('/rest/other', async (req, res) => {
  const { id, ...changes } = req.body
  await updatePost(id, changes) // finds unfiltered-write pinned
  res.end()
})
app.patch('/named', async (req, res) => {
  const { title, text } = req.body
  await updatePost(1, { title, text })
  res.end()
})
app.patch('/named/it', async (req, res) => {
  const { title, sticky } = req.body
  await updatePost(1, { title, pinned: sticky }) // finds unfiltered-write pinned
  res.end()
})
// Unlike on a read, a boolean made of it gives the caller the whole field.
app.patch('/named/compared', async (req, res) => {
  await updatePost(1, { pinned: req.body.pinned === 'on' }) // finds unfiltered-write pinned
  res.end()
})
app.patch('/delete', async (req, res) => {
  delete req.body.pinned
  await updatePost(1, req.body)
  res.end()
})
app.patch('/overwrite', async (req, res) => {
  const body = req.body
  body.pinned = false
  await updatePost(1, body)
  res.end()
})
app.patch('/overwrite/spread', async (req, res) => {
  await updatePost(1, { ...req.body, pinned: false })
  res.end()
})
app.patch('/overwrite/first', async (req, res) => {
  await updatePost(1, { pinned: false, ...req.body }) // finds unfiltered-write pinned
  res.end()
})
app.patch('/one-by-one', async (req, res) => {
  const changes: Record<string, unknown> = {}
  if (req.body.title !== undefined) changes.title = req.body.title
  if (req.body.text !== undefined) changes.text = req.body.text
  await updatePost(1, changes)
  res.end()
})
app.patch('/loop', async (req, res) => {
  const changes: Record<string, unknown> = {}
  for (const key of ['title', 'text']) changes[key] = req.body[key]
  await updatePost(1, changes)
  res.end()
})
app.patch('/loop/all', async (req, res) => {
  const changes: Record<string, unknown> = {}
  for (const [key, value] of Object.entries(req.body)) changes[key] = value
  await updatePost(1, changes) // finds unfiltered-write pinned
  res.end()
})
app.patch('/computed-key', async (req, res) => {
  await updatePost(1, { [req.body.field]: req.body.value }) // finds unfiltered-write pinned
  res.end()
})
app.patch('/lodash', async (req, res) => {
  await updatePost(1, pick(req.body, ['title', 'text']))
  await updatePost(2, omit(req.body, 'pinned'))
  await updatePost(3, omit(req.body, 'id')) // finds unfiltered-write pinned
  res.end()
})
app.patch('/cast', async (req, res) => {
  await updatePost(1, req.body as Omit<NewPost, 'pinned'>) // finds unfiltered-write pinned
  res.end()
})
