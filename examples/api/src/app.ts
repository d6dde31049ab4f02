import { Hono } from 'hono'
import { type Employee, Employees } from './employee.ts'

const employees: Employee[] = [
  { id: 1, name: 'Ada', email: 'ada@example.com', income: 5200, passwordHash: 'a1f3' },
  { id: 2, name: 'Alan', email: 'alan@example.com', income: 4800, passwordHash: '9c0e' },
]

/** Stands in for real sign-in. A request without a token is a guest's. */
const sessions = new Map([
  ['admin-token', { role: 'admin', id: 2 }],
  ['ada-token', { role: 'user', id: 1 }],
])
const sessionOf = (header = ''): { role: string; id?: number } =>
  sessions.get(header.replace('Bearer ', '')) ?? { role: 'guest' }

export const app = new Hono()

app.get('/employees', (c) => {
  const { role } = sessionOf(c.req.header('authorization'))
  return c.json(Employees.extract(employees, role))
})

app.patch('/employees/:id', async (c) => {
  const { role, id } = sessionOf(c.req.header('authorization'))
  const current = employees.find((employee) => employee.id === Number(c.req.param('id')))
  if (!current) return c.notFound()
  // fieldtags decides about fields. Who may touch which row is the application's to say.
  if (role !== 'admin' && id !== current.id) return c.json({ error: 'NOT_YOURS' }, 403)
  Object.assign(
    current,
    Employees.accept(await c.req.json(), role, 'update', { denied: 'throw', current }),
  )
  return c.json(Employees.extract(current, role))
})

app.onError((error: Error & { code?: string; fields?: string[]; path?: string }, c) => {
  if (error.code === 'FIELD_DENIED') return c.json({ error: error.code, fields: error.fields }, 403)
  if (error.code === 'FIELD_SHAPE') return c.json({ error: error.code, path: error.path }, 400)
  if (error instanceof SyntaxError) return c.json({ error: 'NOT_JSON' }, 400)
  throw error
})
