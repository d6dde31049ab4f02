import express, { type Request, type Response } from 'express'
import Fastify, { type FastifySchema } from 'fastify'
import { defineEventHandler } from 'h3'
import { Post, User } from '../models/mongoose'
import { prisma } from '../models/prisma'
import { findProfile, findUser, listUsers } from '../models/queries'

function exclude<T extends object>(row: T, keys: string[]) {
  return Object.fromEntries(Object.entries(row).filter(([key]) => !keys.includes(key)))
}

function compact<T extends object>(row: T) {
  const copy: Partial<T> = {}
  for (const key in row) if (row[key] !== undefined) copy[key] = row[key]
  return copy
}

function pick<T>(row: T, keys: (keyof T)[]) {
  const copy = {} as T
  for (const key of keys) copy[key] = row[key]
  return copy
}

const list = (model: { findMany(): Promise<unknown[]> }) => async (_: Request, res: Response) => {
  res.json(await model.findMany())
}

export const app = express()
app.get('/users', list(prisma.user)) // finds unfiltered-read passwordHash
app.get('/posts', list(prisma.post))

app.post('/', async (req, res) => {
  const post = await prisma.post.findFirstOrThrow({ include: { author: true } })
  res.json(exclude(post, ['title'])) // finds unfiltered-read passwordHash as author.passwordHash
  res.json(exclude(post, ['author']))
  res.json(exclude(post.author!, ['passwordHash']))

  const lines = (await listUsers()).map((user) => Object.values(user).join())
  res.send(lines.join('\n')) // finds unfiltered-read passwordHash

  const { pinned: _, ...rest } = req.body
  await prisma.post.updateMany({ data: compact(req.body) }) // finds unfiltered-write pinned
  await prisma.post.updateMany({ data: compact(rest) })
  await prisma.post.updateMany({ data: pick(rest, ['title', 'pinned']) })

  await Post.bulkWrite([{ updateOne: { filter: {}, update: { $set: req.body } } }]) // finds unfiltered-write pinned
  res.json(await User.aggregate([{ $match: {} }])) // finds unfiltered-read passwordHash as [].passwordHash
  res.json(await User.aggregate([{ $count: 'users' }]))
})

export async function fromForm(request: globalThis.Request) {
  const data: Record<string, string> = {}
  const form = await request.formData()
  form.forEach((value, key) => {
    data[key] = String(value)
  })
  await prisma.post.updateMany({ data }) // finds unfiltered-write pinned
}

const enveloped = <T>(load: () => T) => defineEventHandler(async () => ({ data: await load() }))

export const user = enveloped(() => findUser(1)) // finds unfiltered-read passwordHash as data.passwordHash
export const profile = enveloped(() => findProfile(1))

const schema: FastifySchema = { response: { 200: { properties: { name: { type: 'string' } } } } }

export const server = Fastify().post('/', { schema }, async (_, reply) => {
  reply.code(201).send(await findUser(1)) // finds unfiltered-read passwordHash
  reply.code(200).send(await findUser(1))
  return reply
})

server.put('/', { schema }, async (_, reply) => {
  reply.code(201)
  return findUser(1) // finds unfiltered-read passwordHash
})

class UsersController {
  show() {
    return findUser(1) // finds unfiltered-read passwordHash
  }
}

const controller = new UsersController()
server.route({ method: 'GET', url: '/', handler: controller.show.bind(controller) })

app.put('/', async ({ body }) => {
  const where = { id: 1 }
  await prisma.user.update({ where, data: { posts: { connectOrCreate: { where, create: body } } } }) // finds unfiltered-write pinned
})
