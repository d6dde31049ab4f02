// Services that answer with a result object, in the place of throwing.
import express from 'express'
import { findProfile, findUser } from '../models/queries'

type Result<T> = { ok: true; data: T } | { ok: false; error: string }

const succeed = <T>(data: T): Result<T> => ({ ok: true, data })

async function attempt<T>(run: () => Promise<T>): Promise<Result<T>> {
  try {
    return succeed(await run())
  } catch (error) {
    return { ok: false, error: String(error) }
  }
}

export const app = express()

app.get('/user', async (_req, res) => {
  const result = await attempt(() => findUser(1))
  if (!result.ok) return res.status(500).json({ error: result.error })
  res.json(result.data) // finds unfiltered-read passwordHash
})
// In this branch, the result has no data.
app.get('/name', async (_req, res) => {
  const result = await attempt(() => findUser(1))
  if (!result.ok) return res.status(500).json(result)
  res.json(result.data.name)
})
app.get('/profile', async (_req, res) => {
  res.json(await attempt(() => findProfile(1)))
})
