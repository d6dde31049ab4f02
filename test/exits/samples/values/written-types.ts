// A type removes nothing from a value, and adds nothing to it.
import express, { type Response } from 'express'
import type { User } from '../models/drizzle'
import { findUser, listUsers } from '../models/queries'

type PublicUser = Omit<User, 'passwordHash'>

interface Named {
  name: string
}

export const app = express()

async function findPublicUser(id: number): Promise<PublicUser> {
  return findUser(id)
}
async function findAnything(id: number): Promise<any> {
  return findUser(id)
}
async function findName(id: number): Promise<any> {
  return { name: (await findUser(id)).name }
}
async function findStripped(id: number): Promise<User> {
  const { passwordHash, ...rest } = await findUser(id)
  return rest as User
}

app.get('/return-type', async (_req, res) => {
  res.json(await findPublicUser(1)) // finds unfiltered-read passwordHash
})
app.get('/annotation', async (_req, res) => {
  const users: Named[] = await listUsers()
  res.json(users) // finds unfiltered-read passwordHash
})
app.get('/cast', async (_req, res) => {
  res.json((await findUser(1)) as unknown as Named) // finds unfiltered-read passwordHash
})
app.get('/satisfies', async (_req, res) => {
  res.json((await findUser(1)) satisfies Named) // finds unfiltered-read passwordHash
})
app.get('/response-type', async (_req, res: Response<PublicUser>) => {
  res.json(await findUser(1)) // finds unfiltered-read passwordHash
})
app.get('/any', async (_req, res) => {
  res.json(await findAnything(1)) // finds unfiltered-read passwordHash
})
app.get('/any-list', async (_req, res) => {
  const found: any[] = []
  found.push(...(await listUsers()))
  res.json(found) // finds unfiltered-read passwordHash
})
app.get('/spread-of-narrow', async (_req, res) => {
  res.json({ ...(await findPublicUser(1)), online: true }) // finds unfiltered-read passwordHash
})
app.get('/cloned', async (_req, res) => {
  res.json(structuredClone(await findPublicUser(1))) // finds unfiltered-read passwordHash
})

app.get('/any/clean', async (_req, res) => {
  res.json(await findName(1))
})
app.get('/any/one-field', async (_req, res) => {
  res.json({ name: (await findAnything(1)).name })
})
app.get('/wider-type', async (_req, res) => {
  res.json(await findStripped(1))
})
