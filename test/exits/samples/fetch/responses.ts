import { createServer } from 'node:http'
import { findProfile, findUser, listUsers } from '../models/queries'

export default {
  async fetch(request: Request) {
    const { pathname } = new URL(request.url)
    if (pathname === '/profile') return Response.json(await findProfile(1))
    if (pathname === '/user') return Response.json(await findUser(1), { status: 200 }) // finds unfiltered-read passwordHash
    if (pathname === '/users') {
      const text = JSON.stringify({ users: await listUsers() }, null, 2)
      return new Response(text, { headers: { 'content-type': 'application/json' } }) // finds unfiltered-read passwordHash
    }
    if (pathname === '/names')
      return new Response(JSON.stringify(await listUsers(), ['id', 'name']))
    if (pathname === '/hash') return new Response((await findUser(1)).passwordHash) // finds unfiltered-read passwordHash
    return new Response(`Hello, ${(await findUser(1)).name}`)
  },
}

export const server = createServer(async (request, response) => {
  if (request.url === '/profile') response.end(JSON.stringify(await findProfile(1)))
  else response.end(JSON.stringify(await findUser(1))) // finds unfiltered-read passwordHash
})
