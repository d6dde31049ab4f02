import { fileURLToPath } from 'node:url'
import { createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { openApp } from './support/app.ts'

test('the development server runs the app too', async () => {
  const server = await createServer({
    root: fileURLToPath(new URL('..', import.meta.url)),
    logLevel: 'warn',
    optimizeDeps: { force: true },
    server: { host: '127.0.0.1', port: 0, watch: null },
  })
  onTestFinished(() => server.close())
  await server.listen()
  const app = await openApp({ url: server.resolvedUrls.local[0] })
  await app.edit('full_name', 'served')
  expect(await app.view('user')).toContain("served: 'Ada Lovelace'")
})
