// Each way to take the field out, beside one like it that leaves the field in.
import { Hono } from 'hono'
import _, { omit, pick } from 'lodash'
import type { User } from '../models/drizzle'
import { findUser, listPosts, listUsers } from '../models/queries'

export const app = new Hono()

app.get('/hidden-from-some', async (c) => {
  const user: Record<string, unknown> = await findUser(1)
  if (c.req.query('short')) for (const key of ['passwordHash']) delete user[key]
  return c.json(user) // finds unfiltered-read passwordHash
})
app.get('/rest', async (c) => {
  const { passwordHash, ...rest } = await findUser(1)
  return c.json(rest)
})
app.get('/rest/other', async (c) => {
  const { email, ...rest } = await findUser(1)
  return c.json(rest) // finds unfiltered-read passwordHash
})
app.get('/rest/list', async (c) => {
  return c.json((await listUsers()).map(({ passwordHash: _hash, ...rest }) => rest))
})
app.get('/rest/shallow', async (c) => {
  const { items } = await listPosts()
  return c.json(items.map(({ authorId, ...rest }) => rest)) // finds unfiltered-read passwordHash as [].author.passwordHash
})

app.get('/delete', async (c) => {
  const user: Partial<User> = await findUser(1)
  delete user.passwordHash
  return c.json(user)
})
app.get('/delete/cast', async (c) => {
  const user = await findUser(1)
  delete (user as any).passwordHash
  return c.json({ user })
})
app.get('/delete/each', async (c) => {
  const users: Partial<User>[] = await listUsers()
  for (const user of users) delete user.passwordHash
  return c.json(users)
})
app.get('/delete/for-each', async (c) => {
  const users: Partial<User>[] = await listUsers()
  users.forEach((user) => delete user.passwordHash)
  return c.json(users)
})
app.get('/delete/if-there', async (c) => {
  const user: Partial<User> | undefined = (await listUsers()).at(0)
  if (user) delete user.passwordHash
  return c.json({ user })
})
app.get('/delete/sometimes', async (c) => {
  const user: Partial<User> = await findUser(1)
  if (c.req.query('short')) delete user.passwordHash
  return c.json(user) // finds unfiltered-read passwordHash
})
app.get('/delete/from-copy', async (c) => {
  const user = await findUser(1)
  const copy: Partial<User> = { ...user }
  delete copy.passwordHash
  return c.json(user) // finds unfiltered-read passwordHash
})
app.get('/delete/too-late', async (c) => {
  const user: Partial<User> = await findUser(1)
  const response = c.json(user) // finds unfiltered-read passwordHash
  delete user.passwordHash
  return response
})

function scrub(user: Partial<User>) {
  delete user.passwordHash
  return user
}
app.get('/delete/helper', async (c) => c.json(scrub(await findUser(1))))
app.get('/delete/helper-in-place', async (c) => {
  const user = await findUser(1)
  scrub(user)
  return c.json(user)
})

app.get('/overwrite', async (c) => {
  const user = await findUser(1)
  user.passwordHash = ''
  return c.json(user)
})
app.get('/overwrite/spread', async (c) =>
  c.json({ ...(await findUser(1)), passwordHash: undefined }),
)
app.get('/overwrite/assign', async (c) =>
  c.json(Object.assign({}, await findUser(1), { passwordHash: null })),
)
app.get('/overwrite/first', async (c) => {
  const blank = { passwordHash: '' }
  return c.json({ ...blank, ...(await findUser(1)) }) // finds unfiltered-read passwordHash
})
app.get('/overwrite/masked', async (c) => {
  const user = await findUser(1)
  return c.json({ ...user, passwordHash: user.passwordHash ? '********' : null })
})

const toProfile = (user: User) => ({ id: user.id, name: user.name })
const toRow = (user: User) => ({ ...user, label: user.name })

class ProfileView {
  readonly name: string
  constructor(user: User) {
    this.name = user.name
  }
}
class CopiedView {
  name!: string
  constructor(user: User) {
    Object.assign(this, user)
  }
}

app.get('/mapper', async (c) => c.json((await listUsers()).map(toProfile)))
app.get('/mapper/spread', async (c) => c.json((await listUsers()).map(toRow))) // finds unfiltered-read passwordHash
app.get('/mapper/class', async (c) => c.json(new ProfileView(await findUser(1))))
app.get('/mapper/class-copy', async (c) => c.json(new CopiedView(await findUser(1)))) // finds unfiltered-read passwordHash

app.get('/lodash/omit', async (c) => c.json(omit(await findUser(1), ['passwordHash'])))
app.get('/lodash/omit-other', async (c) => c.json(omit(await findUser(1), 'email'))) // finds unfiltered-read passwordHash
app.get('/lodash/omit-path', async (c) =>
  c.json(_.omit((await listPosts()).items[0], 'author.passwordHash')),
)
app.get('/lodash/pick', async (c) => c.json(pick(await findUser(1), 'id', 'name')))
app.get('/lodash/key-by', async (c) => c.json(_.keyBy(await listUsers(), 'id'))) // finds unfiltered-read passwordHash

app.get('/boolean', async (c) => {
  const { name, passwordHash } = await findUser(1)
  return c.json({
    name,
    a: !!passwordHash,
    b: Boolean(passwordHash),
    c: passwordHash !== '',
    d: passwordHash.startsWith('$2'),
  })
})
app.get('/boolean/or', async (c) => c.json({ hash: (await findUser(1)).passwordHash || false })) // finds unfiltered-read passwordHash as hash
app.get('/count', async (c) => c.json({ total: (await listUsers()).length }))
app.get('/names', async (c) => c.json(Object.keys(await findUser(1))))
app.get('/values', async (c) => c.json(Object.values(await findUser(1)))) // finds unfiltered-read passwordHash
app.get('/sorted', async (c) => {
  const users = (await listUsers()).filter((user) => user.passwordHash)
  return c.json(
    users.sort((a, b) => a.passwordHash.localeCompare(b.passwordHash)).map(({ id }) => id),
  )
})
