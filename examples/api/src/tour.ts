// Serves the API on loopback, calls it as several people, prints the answers and stops.
import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { serve } from '@hono/node-server'
import { app } from './app.ts'
import { db } from './db.ts'

const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 })
await once(server, 'listening')
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`

function request(who: string, route: string, body?: object): Promise<Response> {
  const [method, path] = route.split(' ')
  return fetch(origin + path, {
    method,
    headers: { authorization: `Bearer ${who}-token`, connection: 'close' },
    body: body && JSON.stringify(body),
  })
}

async function show(route: string, note: string, calls: [string, object][]): Promise<void> {
  console.log(`\n${route}: ${note}\n`)
  for (const [who, body] of calls) {
    const response = await request(who, route, body)
    const answer = `${response.status} ${await response.text()}`
    console.log(who.padEnd(6) + JSON.stringify(body).padEnd(32) + answer)
  }
}

const readers = ['admin', 'ada', 'guest']
const columns = await Promise.all(
  readers.map(async (who) => {
    const feed = await (await request(who, 'GET /posts')).json()
    return [who, ...JSON.stringify(feed, null, 1).split('\n')]
  }),
)
console.log("GET /posts: Ada sees her own email, and not Alan's\n")
for (let row = 0; row < columns[0]!.length; row++) {
  const cells = columns.map((column) => (column[row] ?? '').padEnd(33))
  console.log(cells.join('').trimEnd())
}

await show('PATCH /users/1', 'Ada may change her theme, and her quota stays', [
  ['ada', { settings: { theme: 'dark' } }],
  ['ada', { settings: { quota: 999 } }],
  ['ada', { settings: { theme: 'pink' } }],
  ['alan', { full_name: 'Mallory' }],
  ['admin', { settings: { quota: 10 } }],
])
await show('POST /posts', 'a new post needs its title', [
  ['ada', {}],
  ['ada', { title: 'Notes', authorId: 2 }],
  ['ada', { title: 'Notes' }],
])
server.close()
await db.$client.close()
