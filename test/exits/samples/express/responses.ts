import express, { type Request, type RequestHandler, type Response, Router } from 'express'
import { findProfile, findUser, listPosts, listUsers } from '../models/queries'

export const app = express()

app.get('/json', async (_req, res) => {
  res.json(await findUser(1)) // finds unfiltered-read passwordHash as passwordHash
})
app.get('/send', async (_req, res) => {
  res.send(await listUsers()) // finds unfiltered-read passwordHash as [].passwordHash
})
app.get('/jsonp', async (_req, res) => {
  res.jsonp({ user: await findUser(1) }) // finds unfiltered-read passwordHash as user.passwordHash
})
app.get('/chained', async (_req, res) => {
  const page = await listPosts()
  res.status(200).set('Cache-Control', 'no-store').json(page) // finds unfiltered-read passwordHash as items[].author.passwordHash
})
app.get('/text', async (_req, res) => {
  res.type('json').send(JSON.stringify(await findUser(1))) // finds unfiltered-read passwordHash
})
app.get('/end', async (_req, res) => {
  res.end(JSON.stringify(await findUser(1))) // finds unfiltered-read passwordHash
})
app.get('/events', async (_req, res) => {
  for (const user of await listUsers()) res.write(`data: ${JSON.stringify(user)}\n\n`) // finds unfiltered-read passwordHash
  res.end()
})
app.get('/renamed', async (_req, res) => {
  const user = await findUser(1)
  res.json({ id: user.id, digest: user.passwordHash }) // finds unfiltered-read passwordHash as digest
})
app.get('/then', (_req, res, next) => {
  findUser(1)
    .then((user) => res.json(user)) // finds unfiltered-read passwordHash
    .catch(next)
})
app.get('/two-exits', async (req, res) => {
  const user = await findUser(1)
  if (req.query.short) {
    res.json({ name: user.name })
    return
  }
  res.json(user) // finds unfiltered-read passwordHash
})

app.get('/profile', async (_req, res) => {
  res.json(await findProfile(1))
})
app.get('/status', async (_req, res) => {
  const user = await findUser(1)
  res.sendStatus(user.passwordHash ? 204 : 404)
})
// Express sends nothing that a handler returns.
app.get('/returned', async (_req, res) => {
  res.sendStatus(204)
  return findUser(1)
})
// The template decides what of its data is shown.
app.get('/page', async (_req, res) => {
  res.render('profile', { user: await findUser(1) })
})

export const router = Router()

router.route('/users/:id').get(async (req, res) => {
  res.json(await findUser(Number(req.params.id))) // finds unfiltered-read passwordHash
})

export async function withOtherNames(incoming: Request, out: Response) {
  out.json(await findUser(Number(incoming.params.id))) // finds unfiltered-read passwordHash
}

export const typedAsHandler: RequestHandler = async (_req, res) => {
  res.json(await findUser(1)) // finds unfiltered-read passwordHash
}
