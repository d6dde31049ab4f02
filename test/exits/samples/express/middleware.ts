import express, { type NextFunction, type Request, type Response } from 'express'
import type { User } from '../models/drizzle'
import { findUser } from '../models/queries'

declare module 'express-serve-static-core' {
  interface Request {
    account?: User
  }
}

async function signIn(req: Request, _res: Response, next: NextFunction) {
  req.account = await findUser(Number(req.get('x-user')))
  next()
}

export const app = express()

app.get('/me', signIn, (req, res) => {
  res.json(req.account) // finds unfiltered-read passwordHash
})
app.get('/me/name', signIn, (req, res) => {
  res.json({ name: req.account?.name })
})
