import { exec } from '../../../support/installed.ts'
import { writeFiles } from '../../../support/scratch.ts'
import { background } from './background.ts'

/** Vite's dev server with the project's config. `/ssr` gives the default export of a module. */
const SERVER = `
import { createServer } from 'vite'

const log = {
  name: 'log',
  transform: (_, id) => void console.log('built', id),
  configureServer({ middlewares }) {
    middlewares.use('/ssr', (request, response) =>
      server.ssrLoadModule(request.url).then(
        (module) => response.end(module.default),
        (error) => response.end(error.message),
      ),
    )
  },
}
const server = await createServer({ plugins: [log], server: { host: '127.0.0.1', port: 0 } })
await server.listen()
console.log('listening', server.httpServer.address().port)
`

/** Loads a module over HTTP with all that it imports, as a browser does. */
const BROWSER = `
import { SourceTextModule } from 'node:vm'

const modules = new Map()
async function fetchModule(identifier) {
  const response = await fetch(identifier)
  if (!response.ok) throw new Error(await response.text())
  return new SourceTextModule(await response.text(), { identifier })
}
function load(specifier, { identifier }) {
  const { href } = new URL(specifier, identifier)
  if (!modules.has(href)) modules.set(href, fetchModule(href))
  return modules.get(href)
}
const entry = await fetchModule(process.argv[2])
await entry.link(load)
await entry.evaluate()
`

export async function devServer(root) {
  writeFiles(root, { 'server.js': SERVER, 'browser.js': BROWSER })
  const running = background(root, ['server.js'])
  const [, port] = await running.printed(/listening (\d+)/)
  const origin = `http://127.0.0.1:${port}`
  const get = async (path) => (await fetch(origin + path)).text()
  return {
    running,
    origin,
    get,
    render: (path) => get(`/ssr${path}`),
    browse: (path) =>
      exec(root, process.execPath, ['--experimental-vm-modules', 'browser.js', origin + path])
        .output,
  }
}

/** Keeps a page's connection open, and adds each message of the server to `running.output`. */
export async function listenForUpdates(root, server) {
  const [, token] = /wsToken = "(.+?)"/.exec(await server.get('/@vite/client'))
  const url = `${server.origin.replace('http', 'ws')}/?token=${token}`
  const script = `new WebSocket('${url}', 'vite-hmr').onmessage = ({ data }) => console.log(data)`
  const flags = 'WebSocket' in globalThis ? [] : ['--experimental-websocket']
  const page = background(root, [...flags, '--eval', script])
  await page.printed(/"connected"/)
  return page
}
