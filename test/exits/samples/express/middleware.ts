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

async function loadOwner(_req: Request, res: Response, next: NextFunction) {
  res.locals.owner = await findUser(1)
  next()
}

app.get('/owner', loadOwner, (_req, res) => {
  res.json(res.locals.owner) // finds unfiltered-read passwordHash
})
app.get('/owner/name', loadOwner, (_req, res) => {
  res.json(res.locals.owner.name)
})
