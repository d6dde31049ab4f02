// Serves the API on loopback, calls it as each role, prints the answers and stops.
import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { serve } from '@hono/node-server'
import { app } from './app.ts'

const TOKENS = { admin: 'admin-token', user: 'ada-token', guest: '' }

const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 })
await once(server, 'listening')
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`

function request(role: keyof typeof TOKENS, path: string, patch?: object): Promise<Response> {
  return fetch(origin + path, {
    method: patch ? 'PATCH' : 'GET',
    headers: { authorization: `Bearer ${TOKENS[role]}`, connection: 'close' },
    body: patch && JSON.stringify(patch),
  })
}

const roles = ['admin', 'user', 'guest'] as const
const lists = await Promise.all(
  roles.map(async (role) => (await request(role, '/employees')).json()),
)
const columns = lists.map((list, position) => [
  roles[position]!,
  ...JSON.stringify(list, null, 1).split('\n'),
])
console.log('GET /employees\n')
for (let row = 0; row < columns[0]!.length; row++) {
  console.log(
    columns
      .map((column) => (column[row] ?? '').padEnd(33))
      .join('')
      .trimEnd(),
  )
}

console.log('\nPATCH /employees/1, which is Ada\n')
for (const [role, patch] of [
  ['user', { income: 999999 }],
  ['user', { full_name: { $ne: null } }],
  ['user', { full_name: 'Ada L.' }],
  ['admin', { income: 5500 }],
] as const) {
  const response = await request(role, '/employees/1', patch)
  console.log(
    `${role.padEnd(6)}${JSON.stringify(patch).padEnd(28)}${response.status} ${await response.text()}`,
  )
}
server.close()
