import { once } from 'node:events'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { serve } from '@hono/node-server'
import { buildSync } from 'esbuild'
import express from 'express'
import { Hono } from 'hono'

const HOST = '127.0.0.1'
const BODY = JSON.stringify({ name: 'MARKER', town: 'MARKER', plan: 'MARKER' })

/** The router of each handler under its name, and the database's `plans`. */
function load(root, handlers) {
  const outfile = join(root, 'handlers.mjs')
  const exports = handlers.map(({ name }) => `export { router as ${name} } from './${name}'`)
  buildSync({
    stdin: {
      contents: [...exports, "export { plans } from './database'"].join('\n'),
      resolveDir: root,
    },
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    outfile,
  })
  return import(pathToFileURL(outfile).href)
}

/** Calls each handler in a real server, once for each of its branches. Gives the names of those that sent or stored a marker. */
export async function markedHandlers(root, handlers) {
  const { plans, ...routers } = await load(root, handlers)
  const apps = { express: express().use(express.json()), hono: new Hono() }
  for (const { name, framework } of handlers) {
    if (framework === 'express') apps.express.use(routers[name])
    else apps.hono.route('/', routers[name])
  }
  const servers = {
    express: apps.express.listen(0, HOST),
    hono: serve({ fetch: apps.hono.fetch, port: 0, hostname: HOST, overrideGlobalObjects: false }),
  }
  try {
    await Promise.all(Object.values(servers).map((server) => once(server, 'listening')))
    const marked = new Set()
    for (const { name, framework, code } of handlers) {
      for (const flag of ['on', 'off']) {
        const url = `http://${HOST}:${servers[framework].address().port}/${name}?flag=${flag}`
        const response = await fetch(url, {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: BODY,
        })
        const text = await response.text()
        if (!response.ok) throw new Error(`This handler failed:\n${code}\n${text}`)
        if (text.includes('MARKER') || plans.splice(0).includes('MARKER')) marked.add(name)
      }
    }
    return marked
  } finally {
    for (const server of Object.values(servers)) server.close().closeAllConnections()
  }
}
