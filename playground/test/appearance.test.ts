import { expect, test } from 'vitest'
import { openApp, withImport } from './support/app.ts'

/** How far the page scrolls sideways, or a pane hides what is in it. */
const overflow = ({ page }) =>
  page
    .locator('html, .pane, #result-panel')
    .evaluateAll((all) => Math.max(...all.map((one) => one.scrollWidth - one.clientWidth)))

const isDark = ({ page }) =>
  page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]) < 128)

test.each([320, 390])('nothing scrolls sideways on a phone %i pixels wide', async (width) => {
  const app = await openApp({ viewport: { width, height: 740 }, hasTouch: true })
  const source = await app.page.locator('.input').boundingBox()
  const output = await app.page.locator('.output').boundingBox()
  expect(output.y).toBeGreaterThan(source.y + source.height)

  for (const example of await app.texts('#examples button:visible')) {
    await app.press(example)
    for (const name of ['Expanded code', 'Result']) {
      await app.page.getByRole('tab', { name }).click()
      expect(await overflow(app), `${example}: ${name}`).toBe(0)
    }
  }
  await app.press('Share')
  await app.page.getByLabel('Link to this code').waitFor()
  const long = 'Long'.repeat(40)
  await app.write(
    'source',
    withImport(
      `interface ${long} {\n/** @pex ${long}:r,b:r,c:r,d:r,e:r */\n${long}: 1 }\npermissions<${long}>()`,
    ),
  )
  expect(await app.grants(long)).toHaveLength(6)
  expect(await overflow(app)).toBe(0)
})

test('the theme follows the system until one is chosen, and the choice is kept', async () => {
  const app = await openApp({ colorScheme: 'dark' })
  expect(await isDark(app)).toBe(true)
  await app.page.emulateMedia({ colorScheme: 'light' })
  await expect.poll(() => isDark(app)).toBe(false)

  await app.press('Dark theme')
  expect(await isDark(app)).toBe(true)
  await app.reload()
  expect(await isDark(app)).toBe(true)
  expect(await app.page.getByLabel('Dark theme').getAttribute('aria-pressed')).toBe('true')
  await app.press('Dark theme')
  expect(await isDark(app)).toBe(false)
})
