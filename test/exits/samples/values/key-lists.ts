import { Hono } from 'hono'
import type { User } from '../models/drizzle'
import { findUser } from '../models/queries'

export const app = new Hono()

const PUBLIC = ['id', 'name'] as const
const LOGIN = ['email', 'passwordHash'] as const
const HIDDEN = ['passwordHash']

function pick<T, K extends keyof T>(from: T, keys: readonly K[]) {
  const picked = {} as Pick<T, K>
  for (const key of keys) picked[key] = from[key]
  return picked
}

function without<T extends object, K extends keyof T>(from: T, ...keys: K[]): Omit<T, K> {
  const copy = { ...from }
  for (const key of keys) delete copy[key]
  return copy
}

function exclude<T extends object>(from: T, keys: string[]) {
  return Object.fromEntries(Object.entries(from).filter(([key]) => !keys.includes(key)))
}

app.get('/loop', async (c) => {
  const user = await findUser(1)
  const shown: Record<string, unknown> = {}
  for (const key of PUBLIC) shown[key] = user[key]
  return c.json(shown)
})
app.get('/loop/all', async (c) => {
  const user = await findUser(1)
  const shown: Record<string, unknown> = {}
  for (const key in user) shown[key] = user[key as keyof User]
  return c.json(shown) // finds unfiltered-read passwordHash
})
app.get('/entries', async (c) => {
  const user = await findUser(1)
  return c.json(Object.fromEntries(PUBLIC.map((key) => [key, user[key]])))
})
app.get('/reduce', async (c) => {
  const user = await findUser(1)
  return c.json(PUBLIC.reduce((shown, key) => ({ ...shown, [key]: user[key] }), {}))
})
app.get('/pick', async (c) => c.json(pick(await findUser(1), PUBLIC)))
app.get('/pick/it', async (c) => c.json(pick(await findUser(1), LOGIN))) // finds unfiltered-read passwordHash
app.get('/without', async (c) => c.json(without(await findUser(1), 'passwordHash')))
app.get('/without/other', async (c) => c.json(without(await findUser(1), 'email'))) // finds unfiltered-read passwordHash
app.get('/exclude', async (c) => c.json(exclude(await findUser(1), HIDDEN)))
app.get('/exclude/other', async (c) => c.json(exclude(await findUser(1), ['email']))) // finds unfiltered-read passwordHash
app.get('/chosen-by-caller', async (c) => {
  const user = await findUser(1)
  return c.json({ value: user[c.req.query('key') as keyof User] }) // finds unfiltered-read passwordHash
})
