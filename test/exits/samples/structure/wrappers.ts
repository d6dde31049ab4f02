import express, { type NextFunction, type Request, type Response } from 'express'
import type { NewPost, User } from '../models/drizzle'
import { findProfile, findUser, updatePost } from '../models/queries'

export const app = express()

const catching =
  (handler: (req: Request, res: Response) => Promise<unknown>) =>
  (req: Request, res: Response, next: NextFunction) =>
    handler(req, res).catch(next)

app.get(
  '/caught',
  catching(async (_req, res) => {
    res.json(await findUser(1)) // finds unfiltered-read passwordHash
  }),
)
app.get(
  '/caught/profile',
  catching(async (_req, res) => {
    res.json(await findProfile(1))
  }),
)

function sendingResult<T>(handler: (req: Request) => Promise<T>) {
  return async (req: Request, res: Response) => {
    res.json({ data: await handler(req) })
  }
}

app.get(
  '/result',
  sendingResult(async () => {
    return findUser(1) // finds unfiltered-read passwordHash as data.passwordHash
  }),
)
app.get(
  '/result/profile',
  sendingResult(async () => {
    return findProfile(1)
  }),
)

function withUser(handler: (user: User, res: Response) => void) {
  return async (_req: Request, res: Response) => handler(await findUser(1), res)
}

app.get(
  '/me',
  withUser((user, res) => {
    res.json(user) // finds unfiltered-read passwordHash
  }),
)
app.get(
  '/me/name',
  withUser((user, res) => {
    res.json(user.name)
  }),
)

class Endpoint {
  constructor(private readonly path: string) {}

  handle(handler: (call: { body: NewPost }) => Promise<unknown>) {
    app.post(this.path, async (req, res) => {
      res.json(await handler({ body: req.body }))
    })
  }
}

new Endpoint('/built').handle(async ({ body }) => {
  await updatePost(1, body) // finds unfiltered-write pinned
  return findUser(1) // finds unfiltered-read passwordHash
})
new Endpoint('/built/title').handle(async ({ body }) => {
  await updatePost(1, { title: body.title })
  return findProfile(1)
})
