import { expect, test } from 'vitest'
import { openApp } from './support/app.ts'

const focused = ({ page }) =>
  page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent.trim())

async function walk(app, ...keys) {
  const stops = []
  for (const key of keys) {
    await app.page.keyboard.press(key)
    stops.push(await focused(app))
  }
  return stops
}

test('Tab leads through the header to the examples, and Enter opens one', async () => {
  const app = await openApp()
  expect(await walk(app, ...Array(7).fill('Tab'), 'Enter')).toEqual([
    'Skip to the results',
    'Dark theme',
    'Share',
    'Who sees what',
    'Request bodies',
    'Owners',
    'Accessors',
    'Accessors',
  ])
  expect(await app.page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle)).toBe(
    'solid',
  )
  expect(await app.text('source')).toContain('class Account')
})

test('the skip link passes the editor', async () => {
  const app = await openApp()
  expect((await walk(app, 'Tab', 'Enter', 'Tab')).at(-1)).toBe('Result')
})

test('Tab indents in the editor, and leaves it after Escape, as the page says', async () => {
  const app = await openApp()
  await app.page.getByLabel('TypeScript source').focus()
  expect(await app.page.getByText('press Esc and then Tab').isVisible()).toBe(true)
  expect(await walk(app, 'Tab')).toEqual(['TypeScript source'])
  expect(await app.text('source')).toMatch(/^ {2}import/)
  expect((await walk(app, 'Escape', 'Tab')).at(-1)).toBe('Result')
})

test('Tab passes through the sample', async () => {
  const app = await openApp()
  await app.page.getByLabel('Method').focus()
  expect(await walk(app, 'Tab', 'Shift+Tab')).toEqual(['Sample data', 'Method'])
})

test('the arrow keys, Home and End move between the tabs', async () => {
  const app = await openApp()
  await app.page.getByRole('tab', { name: 'Result' }).focus()
  expect(await walk(app, 'ArrowRight', 'ArrowRight', 'ArrowLeft', 'Home', 'End')).toEqual([
    'Expanded code',
    'Result',
    'Expanded code',
    'Result',
    'Expanded code',
  ])
  expect(await app.texts('[role=tab][aria-selected=true]')).toEqual(['Expanded code'])
  expect(await app.page.getByRole('tabpanel').getAttribute('id')).toBe('expanded-panel')
  await app.page.keyboard.press('Tab')
  expect(await app.page.locator('#expanded .cm-content:focus').count()).toBe(1)
})
