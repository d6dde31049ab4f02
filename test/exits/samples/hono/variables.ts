import { Hono } from 'hono'
import { findProfile, findUser } from '../models/queries'

type Named = { name: string }

export const app = new Hono<{ Variables: { owner: Named; visitor: Named } }>()

app.use(async (c, next) => {
  c.set('owner', await findUser(1))
  c.set('visitor', await findProfile(1))
  await next()
})

app.get('/var', (c) => c.json(c.var.owner)) // finds unfiltered-read passwordHash
app.get('/get', (c) => c.json(c.get('owner'))) // finds unfiltered-read passwordHash
app.get('/visitor', (c) => c.json(c.var.visitor))
