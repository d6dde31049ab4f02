import { Hono } from 'hono'
import { PrismaClient, type Prisma } from '../models/generated/client'
import { prisma } from '../models/prisma'

export const app = new Hono()

const profile = { id: true, name: true } satisfies Prisma.UserSelect
const where = { id: 1 }

app.get('/all', async (c) => c.json(await prisma.user.findMany())) // finds unfiltered-read passwordHash as [].passwordHash
app.get('/included', async (c) => c.json(await prisma.post.findMany({ include: { author: true } }))) // finds unfiltered-read passwordHash as [].author.passwordHash
app.get('/selected', async (c) => c.json(await prisma.post.findFirst({ select: { author: true } }))) // finds unfiltered-read passwordHash
app.get('/fluent', async (c) => c.json(await prisma.post.findUnique({ where }).author())) // finds unfiltered-read passwordHash
app.get('/updated', async (c) => c.json(await prisma.user.update({ where, data: { name: 'Ada' } }))) // finds unfiltered-read passwordHash
app.get('/batch', async (c) => {
  const [items, total] = await prisma.$transaction([prisma.user.findMany(), prisma.user.count()])
  if (c.req.query('short')) return c.json({ total })
  return c.json({ items, total }) // finds unfiltered-read passwordHash as items[].passwordHash
})
app.get('/transaction', async (c) => c.json(await prisma.$transaction((tx) => tx.user.findFirst()))) // finds unfiltered-read passwordHash

app.get('/listed', async (c) => c.json(await prisma.user.findMany({ select: profile })))
app.get('/omitted', async (c) =>
  c.json(await prisma.user.findMany({ omit: { passwordHash: true } })),
)
app.get('/nested', async (c) =>
  c.json(await prisma.post.findMany({ include: { author: { select: profile } } })),
)
app.get('/no-relation', async (c) =>
  c.json(await prisma.post.findMany({ where: { author: { passwordHash: '' } } })),
)

const omitting = new PrismaClient({ accelerateUrl: '', omit: { user: { passwordHash: true } } })

app.get('/global-omit', async (c) => c.json(await omitting.user.findMany()))
app.get('/global-omit/undone', async (c) => {
  return c.json(await omitting.user.findMany({ omit: { passwordHash: false } })) // finds unfiltered-read passwordHash
})

app.post('/create', async (c) => {
  const body = await c.req.json()
  await prisma.post.create({ data: body }) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/create-many', async (c) => {
  const body = await c.req.json()
  await prisma.post.createMany({ data: body.posts }) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/update', async (c) => {
  const body = await c.req.json()
  await prisma.post.update({ where, data: { ...body, title: 'New' } }) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/operator', async (c) => {
  const body = await c.req.json()
  await prisma.post.updateMany({ data: { pinned: { set: body.pinned } } }) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/upsert', async (c) => {
  const body = await c.req.json()
  await prisma.post.upsert({ where, create: { title: 'New' }, update: body }) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/nested', async (c) => {
  const body = await c.req.json()
  await prisma.user.update({ where, data: { posts: { create: body } } }) // finds unfiltered-write pinned
  return c.body(null, 204)
})
app.post('/title', async (c) => {
  const body = await c.req.json()
  await prisma.post.create({ data: { title: body.title } })
  return c.body(null, 204)
})
app.post('/where', async (c) => {
  const body = await c.req.json()
  await prisma.post.updateMany({ where: body, data: { pinned: false } })
  return c.body(null, 204)
})
app.post('/read', async (c) => {
  const body = await c.req.json()
  await prisma.post.findMany({ where: { pinned: body.pinned } })
  return c.body(null, 204)
})
