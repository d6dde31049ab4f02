import { deflateSync } from 'node:zlib'
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest'
import { launchChromium } from './chromium.mjs'

export const address = inject('address')

let browser
beforeAll(async () => {
  browser = await launchChromium()
})
afterAll(() => browser?.close())

/** A link written by hand, which pins the format that links already sent rely on. */
export function linkTo(content) {
  return `${address}#code=${deflateSync(JSON.stringify(content)).toString('base64url')}`
}

const oneLine = (text) =>
  text
    .replace(/\s+/g, ' ')
    .replace(/, ([}\]])/g, ' $1')
    .trim()

/** Opens the app in a new profile. An uncaught error in the page fails the test. */
export async function openApp({ url = address, prepare, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options })
  const page = await context.newPage()
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  onTestFinished(async () => {
    await context.close()
    expect(errors).toEqual([])
  })
  const settled = () => page.locator('#output[aria-busy=false]').waitFor({ timeout: 90_000 })
  const texts = async (selector) => (await page.locator(selector).allTextContents()).map(oneLine)
  const text = async (id) => (await page.locator(`#${id} .cm-line`).allTextContents()).join('\n')
  const write = async (id, content) => {
    await page.locator(`#${id} .cm-content`).focus()
    await page.keyboard.press('ControlOrMeta+a')
    await page.keyboard.insertText(content)
    await settled()
  }

  await prepare?.(page)
  await page.goto(url)
  // A link is unpacked after the page has loaded.
  if (url.includes('#')) await page.locator('#notice p, #hint:has-text("from a link")').waitFor()
  await settled()

  return {
    page,
    settled,
    texts,
    text,
    write,
    async edit(from, to) {
      const source = await text('source')
      expect(source).toContain(from)
      await write('source', source.replace(from, to))
    },
    async press(name) {
      await page.getByRole('button', { name, exact: true }).click()
      await settled()
    },
    async choose(label, option) {
      await page.getByLabel(label, { exact: true }).selectOption(option)
      await settled()
    },
    async reload() {
      await page.reload()
      await settled()
    },
    grants: (path) => texts(`tr[data-path="${path}"] td`),
    marks: (path) => texts(`tr[data-path="${path}"] .mark`),
    view: async (role) => (await texts(`[data-role="${role}"] pre`))[0],
    lines: () => texts('#lines pre'),
    failure: () => page.locator('#failure').textContent(),
  }
}

export const withImport = (code) => `import { permissions } from 'fieldtags/macro'\n${code}`
