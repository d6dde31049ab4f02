import { randomUUID } from 'node:crypto'
import express from 'express'
import { Device, Post, source, User } from '../models/typeorm'

export const app = express()

const users = source.getRepository(User)
const posts = source.getRepository(Post)
const devices = source.getRepository(Device)

app.get('/users/:view', async ({ params: { view } }, res) => {
  if (view === 'all') res.json(await users.find()) // finds unfiltered-read passwordHash as [].passwordHash
  if (view === 'counted') res.json(await users.findAndCount()) // finds unfiltered-read passwordHash
  if (view === 'manager') res.json(await source.manager.findOneBy(User, { id: 1 })) // finds unfiltered-read passwordHash
  if (view === 'builder') res.json(await users.createQueryBuilder('user').getMany()) // finds unfiltered-read passwordHash

  if (view === 'listed') res.json(await users.find({ select: { id: true, name: true } }))
  if (view === 'columns')
    res.json(await users.createQueryBuilder('user').select(['user.id', 'user.name']).getMany())
  if (view === 'count') res.json(await users.count())
})

app.get('/posts/:view', async ({ params: { view } }, res) => {
  const query = posts.createQueryBuilder('post')
  if (view === 'related') res.json(await posts.find({ relations: { author: true } })) // finds unfiltered-read passwordHash as [].author.passwordHash
  if (view === 'joined') res.json(await query.leftJoinAndSelect('post.author', 'author').getMany()) // finds unfiltered-read passwordHash

  // A relation that nobody asked for isn't loaded.
  if (view === 'alone') res.json(await posts.find())
  if (view === 'active-record') res.json(await Post.findOneBy({ id: 1 }))
})

app.get('/devices/:view', async ({ params: { view } }, res) => {
  const query = devices.createQueryBuilder('device')
  if (view === 'hidden') res.json(await devices.find())
  if (view === 'asked') res.json(await devices.find({ select: { apiKey: true } })) // finds unfiltered-read apiKey
  if (view === 'added') res.json(await query.addSelect('device.apiKey').getOne()) // finds unfiltered-read apiKey
})

// `select: false` does nothing to an entity that the code built.
app.post('/devices', async (_req, res) => {
  const device = devices.create({ label: 'New', apiKey: randomUUID() })
  res.json(await devices.save(device)) // finds unfiltered-read apiKey
})
app.post('/devices/by-hand', async (_req, res) => {
  const device = new Device()
  device.apiKey = randomUUID()
  await devices.save(device)
  res.json(device) // finds unfiltered-read apiKey
})

app.post('/save', async ({ body }, res) => {
  await posts.save(body) // finds unfiltered-write pinned
  res.end()
})
app.post('/insert', async ({ body }, res) => {
  await posts.insert(body) // finds unfiltered-write pinned
  res.end()
})
app.post('/update', async ({ body }, res) => {
  await posts.update(1, body) // finds unfiltered-write pinned
  res.end()
})
app.post('/upsert', async ({ body }, res) => {
  await posts.upsert(body, ['id']) // finds unfiltered-write pinned
  res.end()
})
app.post('/create', async ({ body }, res) => {
  await posts.save(posts.create({ ...body })) // finds unfiltered-write pinned
  res.end()
})
app.post('/merge', async ({ body }, res) => {
  await posts.save(posts.merge(await posts.findOneByOrFail({ id: 1 }), body)) // finds unfiltered-write pinned
  res.end()
})
app.post('/manager', async ({ body }, res) => {
  await source.manager.update(Post, 1, body) // finds unfiltered-write pinned
  res.end()
})
app.post('/update-builder', async ({ body }, res) => {
  await source.createQueryBuilder().update(Post).set(body).execute() // finds unfiltered-write pinned
  res.end()
})
app.post('/insert-builder', async ({ body }, res) => {
  await posts.createQueryBuilder().insert().values(body).execute() // finds unfiltered-write pinned
  res.end()
})
app.post('/active-record', async ({ body }, res) => {
  await Post.update(1, body) // finds unfiltered-write pinned
  res.end()
})
app.post('/title', async ({ body }, res) => {
  await posts.update(body.id, { title: body.title })
  res.end()
})
app.post('/where', async ({ body }, res) => {
  await posts.update({ pinned: body.pinned }, { title: 'New' })
  res.end()
})
app.post('/assigned', async (req, res) => {
  const post = await posts.findOneByOrFail({ id: 1 })
  post.title = req.body.title
  await posts.save(post)
  res.end()
})
