import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { linkTo, openApp } from './support/app.ts'

/** Code that logs, for each expression, whether it went through. */
const trying = (expressions) =>
  Object.entries(expressions)
    .map(
      ([name, code]) =>
        `try { await (${code}); console.log('${name} reached') } catch { console.log('${name} refused') }`,
    )
    .join('\n')

const refused = (expressions) => Object.keys(expressions).map((name) => `${name} refused`)

test('an endless loop from a link is stopped, and the app recovers', async () => {
  const app = await openApp({ url: linkTo({ s: 'while (true) {}' }) })
  expect(await app.failure()).toContain('The code was stopped')
  await expect
    .poll(() => app.page.workers().filter((worker) => worker.url().startsWith('blob:')).length)
    .toBe(0)
  await app.write('source', 'console.log("alive")')
  expect(await app.lines()).toEqual(['alive'])
  expect(await app.page.locator('#failure').isVisible()).toBe(false)
})

test('an endless loop in the sample is stopped, and the table stays', async () => {
  const app = await openApp()
  await app.write('sample', '{ get id() { for (;;); } }')
  expect(await app.failure()).toContain('The code was stopped')
  expect(await app.grants('name')).toEqual(['read', 'read write', '–'])
  await app.write('sample', '{ id: 3 }')
  expect(await app.view('user')).toBe('{ id: 3 }')
})

test("shared code can't reach the page or its storage", async () => {
  const ways = {
    localStorage: 'localStorage.length',
    cookies: 'document.cookie',
    page: 'parent.document',
    indexedDB: "indexedDB.open('any')",
    caches: 'caches.keys()',
    files: 'navigator.storage.getDirectory()',
  }
  const app = await openApp({ url: linkTo({ s: `console.log(self.origin)\n${trying(ways)}` }) })
  expect(await app.lines()).toEqual(['null', ...refused(ways)])
  expect(await app.page.locator('iframe').getAttribute('sandbox')).toBe('allow-scripts')
})

test("shared code can't reach a server that the page can", async () => {
  const hits = []
  const server = createServer((request, response) => {
    hits.push(request.url)
    response.writeHead(200, {
      'access-control-allow-origin': '*',
      'content-type': 'text/javascript',
    })
    response.end()
  }).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  const host = `127.0.0.1:${server.address().port}`
  const ways = {
    fetch: `fetch('http://${host}/fetch', { mode: 'no-cors' })`,
    script: `importScripts('http://${host}/script')`,
    module: `eval("import('http://${host}/module')")`,
    socket: `new Promise((onopen, onerror) => Object.assign(new WebSocket('ws://${host}/socket'), { onopen, onerror }))`,
  }
  const app = await openApp({ url: linkTo({ s: trying(ways) }) })
  expect(await app.lines()).toEqual(refused(ways))
  await app.page.evaluate((url) => fetch(url).then(() => {}), `http://${host}/page`)
  expect(hits).toEqual(['/page'])
})

test('one run leaves nothing behind for the next', async () => {
  const app = await openApp()
  await app.write('source', 'globalThis.left = 1; console.log(left)')
  expect(await app.lines()).toEqual(['1'])
  await app.write('source', 'console.log(typeof left)')
  expect(await app.lines()).toEqual(['undefined'])
})

test('a throw, an import and a flood of logs are reported', async () => {
  const app = await openApp()
  await app.write('source', 'console.log("before"); throw new RangeError("oops")')
  expect(await app.lines()).toEqual(['before'])
  expect(await app.failure()).toBe('The code threw RangeError: oops')
  await app.write('source', 'import { z } from "zod"; z.string()')
  expect(await app.failure()).toContain('"zod" can\'t be imported')
  await app.write('source', 'for (let i = 0; i < 1e4; i++) console.log(i)')
  expect((await app.lines()).slice(199)).toEqual(['199', '… and more'])
})

test('the page takes only bounded text from code that tampers with its log', async () => {
  const app = await openApp()
  await app.write(
    'source',
    `Array.prototype.push = function () {
      Object.assign(this, [{}, 'x'.repeat(1e6)])
    }
    console.log()`,
  )
  expect((await app.lines()).map((line) => line.length)).toEqual([0, 20_000])
})
