// Takes the README's picture from the built app.
import { fileURLToPath } from 'node:url'
import { preview } from 'vite'
import { launchChromium } from '../test/support/chromium.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
const path = fileURLToPath(new URL('../../docs/playground.png', import.meta.url))

const browser = await launchChromium()
const server = await preview({ root, configFile: false, preview: { host: '127.0.0.1', port: 0 } })
try {
  const page = await browser.newPage({
    viewport: { width: 1320, height: 912 },
    deviceScaleFactor: 1.5,
    colorScheme: 'light',
  })
  await page.goto(server.resolvedUrls.local[0])
  await page.locator('[data-role=admin]').waitFor()
  await page.screenshot({ path })
  console.log(`Wrote ${path}`)
} finally {
  await browser.close()
  await server.close()
}
