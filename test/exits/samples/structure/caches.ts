import { Hono } from 'hono'
import { memoize } from 'lodash'
import { unstable_cache } from 'next/cache'
import { cache } from 'react'
import { findProfile, findUser } from '../models/queries'

export const app = new Hono()

const byId = new Map<number, object>()

app.get('/map', async (c) => {
  if (!byId.has(1)) byId.set(1, await findUser(1))
  return c.json(byId.get(1)) // finds unfiltered-read passwordHash
})

let latest: object | undefined

export async function refresh() {
  latest = await findUser(1)
}
app.get('/variable', (c) => c.json({ latest })) // finds unfiltered-read passwordHash as latest.passwordHash

const shared = new Map<string, unknown>()

async function remember<T>(key: string, load: () => Promise<T>): Promise<T> {
  if (!shared.has(key)) shared.set(key, await load())
  return shared.get(key) as T
}

app.get('/shared', async (c) => c.json(await remember('user', () => findUser(1)))) // finds unfiltered-read passwordHash
app.get('/shared/profile', async (c) => c.json(await remember('profile', () => findProfile(1))))

declare const redis: {
  get(key: string): Promise<string | null>
  set(key: string, text: string): Promise<void>
}

async function viaText<T>(key: string, load: () => Promise<T>): Promise<T> {
  const stored = await redis.get(key)
  if (stored) return JSON.parse(stored)
  const value = await load()
  await redis.set(key, JSON.stringify(value))
  return value
}

app.get('/text', async (c) => c.json(await viaText('user', () => findUser(1)))) // finds unfiltered-read passwordHash
app.get('/text/name', async (c) => c.json((await viaText('user', () => findUser(1))).name))

const perRequest = cache(findUser)
const perDeploy = unstable_cache(
  async (id: number): Promise<{ name: string }> => findUser(id),
  ['user'],
)
const memoized = memoize(findUser)
const nameOf = cache(async (id: number) => ({ name: (await findUser(id)).name }))

app.get('/react', async (c) => c.json(await perRequest(1))) // finds unfiltered-read passwordHash
app.get('/next', async (c) => c.json(await perDeploy(1))) // finds unfiltered-read passwordHash
app.get('/lodash', async (c) => c.json(await memoized(1))) // finds unfiltered-read passwordHash
app.get('/react/name', async (c) => c.json(await nameOf(1)))
