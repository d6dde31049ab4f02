// What every app does with a password. None of it hands the field to a caller.
import { scryptSync, timingSafeEqual } from 'node:crypto'
import express from 'express'
import { db, users } from '../models/drizzle'
import { findUser } from '../models/queries'

export const app = express()

const hashOf = (password: string) => scryptSync(password, 'salt', 64).toString('hex')

app.post('/sign-up', async (req, res) => {
  const { name, email, password } = req.body
  await db.insert(users).values({ name, email, passwordHash: hashOf(password) })
  res.status(201).json({ name, email })
})
app.post('/sign-in', async (req, res) => {
  try {
    const user = await findUser(req.body.id)
    const ok = timingSafeEqual(
      Buffer.from(user.passwordHash),
      Buffer.from(hashOf(req.body.password)),
    )
    res.json({ ok, id: user.id })
  } catch (error) {
    res.status(500).json({ error })
  }
})
// The caller gets back only what they sent.
app.post('/echo', (req, res) => {
  res.json(req.body)
})
