import { load } from './projects.ts'

const HOST = '127.0.0.1'

/** Clients for each transport of an app. `ports` has the names of its set-ups, and `as` names the caller. */
export function clientsOf(ports) {
  async function http(setUp, as, request, body) {
    const [method, path] = request.split(' ')
    const response = await fetch(`http://${HOST}:${ports[setUp]}${path}`, {
      method,
      redirect: 'manual',
      headers: { 'x-user': as, ...(body && { 'content-type': 'application/json' }) },
      body: body && JSON.stringify(body),
    })
    const names = ['content-type', 'location', 'x-own']
    const headers = Object.fromEntries(names.map((name) => [name, response.headers.get(name)]))
    const text = await response.text()
    const isJson = headers['content-type']?.startsWith('application/json')
    return { status: response.status, headers, body: isJson ? JSON.parse(text) : text }
  }

  async function graphql(setUp, as, query) {
    if (!query.startsWith('subscription'))
      return (await http(setUp, as, 'POST /graphql', { query })).body
    const client = load('graphql-ws').createClient({
      url: `ws://${HOST}:${ports[setUp]}/graphql`,
      webSocketImpl: load('ws'),
      connectionParams: { as },
    })
    const events = []
    try {
      for await (const event of client.iterate({ query })) events.push(event)
      return events
    } catch (errors) {
      return [{ errors }]
    } finally {
      await client.dispose()
    }
  }

  async function message(setUp, as, pattern, payload) {
    const client = new (load('@nestjs/microservices').ClientTCP)({ host: HOST, port: ports[setUp] })
    const answers = []
    try {
      await client.send(pattern, { ...payload, as }).forEach((answer) => answers.push(answer))
      return answers
    } catch (error) {
      return { error: error.message }
    } finally {
      client.close()
    }
  }

  async function gateway(setUp, as, event, payload = {}) {
    const options = { auth: { as }, transports: ['websocket'], forceNew: true }
    const socket = load('socket.io-client').io(`http://${HOST}:${ports[setUp]}`, options)
    try {
      return await new Promise((resolve, reject) => {
        socket.on('connect_error', reject)
        socket.on('answer', (data) => resolve([{ event: 'answer', data }]))
        socket.on('exception', (error) => resolve({ error: error.message }))
        socket.emit(event, payload, (answer) => resolve([answer]))
      })
    } finally {
      socket.close()
    }
  }

  return { http, graphql, message, gateway }
}
