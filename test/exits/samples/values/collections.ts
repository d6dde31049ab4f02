import { Hono } from 'hono'
import type { User } from '../models/drizzle'
import { findProfile, findUser, listPosts, listUsers } from '../models/queries'

export const app = new Hono()

app.get('/parallel', async (c) => {
  const [user, profile] = await Promise.all([findUser(1), findProfile(2)])
  if (c.req.query('short')) return c.json(profile)
  return c.json({ user, profile }) // finds unfiltered-read passwordHash as user.passwordHash
})
app.get('/settled', async (c) => c.json(await Promise.allSettled([findUser(1)]))) // finds unfiltered-read passwordHash
app.get('/each', async (c) => c.json(await Promise.all([1, 2].map((id) => findUser(id))))) // finds unfiltered-read passwordHash
app.get('/looked-up', async (c) => {
  const byId = new Map((await listUsers()).map((user) => [user.id, user]))
  if (c.req.query('short')) return c.json([1, 2].map((id) => byId.get(id)?.name))
  return c.json([1, 2].map((id) => ({ id, author: byId.get(id) }))) // finds unfiltered-read passwordHash as [].author.passwordHash
})
app.get('/grouped', async (c) => {
  const groups = (await listUsers()).reduce<Record<string, User[]>>((all, user) => {
    ;(all[user.name] ??= []).push(user)
    return all
  }, {})
  return c.json(groups) // finds unfiltered-read passwordHash
})
app.get('/attached', async (c) => {
  const team: Record<string, unknown> = { name: 'Core' }
  team.owner = await findUser(1)
  return c.json(team) // finds unfiltered-read passwordHash as owner.passwordHash
})
app.get('/unique', async (c) => c.json([...new Set(await listUsers())].slice(0, 10))) // finds unfiltered-read passwordHash
app.get('/reshaped', async (c) => {
  const page = await listPosts()
  return c.json({
    ...page,
    items: page.items.map((post) => ({ ...post, author: post.author?.name })),
  })
})
app.get('/replaced', async (c) => {
  let users: { name: string }[] = await listUsers()
  users = users.map(({ name }) => ({ name }))
  return c.json(users)
})
