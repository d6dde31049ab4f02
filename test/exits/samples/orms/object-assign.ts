import express from 'express'
import { Post, source } from '../models/typeorm'

interface Note {
  title: string
  /** @pex admin:rw,**:r */
  pinned: boolean
}

const notes = new Map<string, Note>()
const posts = source.getRepository(Post)

export const app = express()

app.patch('/note', (req, res) => {
  Object.assign(notes.get('first')!, req.body) // finds unfiltered-write pinned
  res.end()
})
app.patch('/entity', async (req, res) => {
  const post = await posts.findOneByOrFail({ id: 1 })
  await posts.save(Object.assign(post, req.body)) // finds unfiltered-write pinned
  res.end()
})

async function update(id: number, changes: any) {
  const post = await posts.findOneByOrFail({ id })
  const changed = new Post()
  Object.assign(changed, changes)
  posts.merge(post, changed)
  await posts.save(post)
}

app.patch('/in-service', async (req, res) => {
  await update(1, req.body) // finds unfiltered-write pinned
  res.end()
})

app.patch('/in-service/title', async (req, res) => {
  await update(1, { title: req.body.title })
  res.end()
})
app.patch('/note/title', (req, res) => {
  Object.assign(notes.get('first')!, { title: req.body.title })
  res.end()
})
app.patch('/note/overwritten', (req, res) => {
  Object.assign(notes.get('first')!, req.body, { pinned: false })
  res.end()
})
// The target has no rules.
app.get('/search', (req, res) => {
  res.json(Object.assign({ page: 1, pinned: false }, req.query))
})
