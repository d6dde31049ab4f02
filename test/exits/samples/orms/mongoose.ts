import { randomUUID } from 'node:crypto'
import express from 'express'
import { Device, Post, User } from '../models/mongoose'

export const app = express()

app.get('/users/:view', async ({ params: { view } }, res) => {
  if (view === 'all') res.json(await User.find()) // finds unfiltered-read passwordHash as [].passwordHash
  if (view === 'lean') res.json(await User.findById(1).lean().exec()) // finds unfiltered-read passwordHash
  if (view === 'object') res.json((await User.findOne().orFail()).toObject()) // finds unfiltered-read passwordHash
  if (view === 'other') res.json(await User.find().select('-name')) // finds unfiltered-read passwordHash

  if (view === 'minus') res.json(await User.find().select('-passwordHash'))
  if (view === 'listed') res.json(await User.find().select('name').lean())
  if (view === 'projection') res.json(await User.findOne({}, { passwordHash: 0 }))
  if (view === 'count') res.json(await User.countDocuments())
})
app.get('/unset', async (_req, res) => {
  const user = await User.findOne().orFail()
  user.passwordHash = undefined
  res.json(user)
})
app.get('/rest', async (_req, res) => {
  const { passwordHash, ...rest } = (await User.findOne().orFail()).toObject()
  res.json(rest)
})

app.get('/devices/:view', async ({ params: { view } }, res) => {
  if (view === 'hidden') res.json(await Device.find())
  if (view === 'asked') res.json(await Device.findOne().select('+apiKey')) // finds unfiltered-read apiKey
})
// `select: false` does nothing to a document that the code built.
app.post('/devices', async (_req, res) => {
  res.json(await Device.create({ label: 'New', apiKey: randomUUID() })) // finds unfiltered-read apiKey
})

app.post('/create', async ({ body }, res) => {
  await Post.create(body) // finds unfiltered-write pinned
  res.end()
})
app.post('/insert-many', async ({ body }, res) => {
  await Post.insertMany(body.posts) // finds unfiltered-write pinned
  res.end()
})
app.post('/new', async ({ body }, res) => {
  await new Post(body).save() // finds unfiltered-write pinned
  res.end()
})
app.post('/update', async ({ body }, res) => {
  await Post.updateOne({ _id: 1 }, body) // finds unfiltered-write pinned
  res.end()
})
app.post('/operator', async ({ body }, res) => {
  await Post.updateMany({}, { $set: body }) // finds unfiltered-write pinned
  res.end()
})
app.post('/one-field', async ({ body }, res) => {
  await Post.findByIdAndUpdate(1, { $set: { pinned: body.pinned } }) // finds unfiltered-write pinned
  res.end()
})
app.post('/replace', async ({ body }, res) => {
  await Post.findOneAndReplace({ _id: 1 }, body) // finds unfiltered-write pinned
  res.end()
})
app.post('/set', async ({ body }, res) => {
  await (await Post.findOne().orFail()).set(body).save() // finds unfiltered-write pinned
  res.end()
})
app.post('/title', async ({ body }, res) => {
  await Post.create({ title: body.title })
  res.end()
})
app.post('/filter', async ({ body }, res) => {
  await Post.updateOne(body.filter, { $set: { title: body.title } })
  res.end()
})
