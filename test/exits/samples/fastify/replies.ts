import Fastify, { type FastifyPluginAsync, type FastifyReply, type FastifyRequest } from 'fastify'
import { findProfile, findUser, listUsers } from '../models/queries'

export const app = Fastify()

app.get('/send', async (_request, reply) => {
  reply.send(await findUser(1)) // finds unfiltered-read passwordHash
})
app.get('/code', async (_request, reply) => {
  return reply
    .code(200)
    .header('x-total', 1)
    .send(await listUsers()) // finds unfiltered-read passwordHash as [].passwordHash
})
app.get('/result', async () => {
  return { user: await findUser(1) } // finds unfiltered-read passwordHash as user.passwordHash
})
app.get('/arrow', () => findUser(1)) // finds unfiltered-read passwordHash
app.get('/options', { logLevel: 'warn' }, async () => {
  return findUser(1) // finds unfiltered-read passwordHash
})
app.get('/in-options', {
  handler: async () => {
    return findUser(1) // finds unfiltered-read passwordHash
  },
})
app.route({
  method: 'GET',
  url: '/route',
  async handler() {
    return findUser(1) // finds unfiltered-read passwordHash
  },
})
app.get('/raw', async (_request, reply) => {
  reply.hijack()
  reply.raw.end(JSON.stringify(await findUser(1))) // finds unfiltered-read passwordHash
})

async function showUser(request: FastifyRequest<{ Params: { id: number } }>) {
  return findUser(request.params.id) // finds unfiltered-read passwordHash
}
async function sendUser(_request: FastifyRequest, reply: FastifyReply) {
  await reply.send(await findUser(1)) // finds unfiltered-read passwordHash
}

export const plugin: FastifyPluginAsync = async (scope) => {
  scope.get('/users/:id', showUser)
  scope.post('/users', sendUser)
}

app.get('/profile', async () => findProfile(1))
// Only a handler's result is sent.
app.addHook('onRequest', async (request) => {
  request.log.info(await findUser(1))
})
app.decorate('findOwner', () => findUser(1))
