import { randomBytes } from 'node:crypto'
import { inflateSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { address, linkTo, openApp } from './support/app.ts'

test('a link carries the source, the sample and the method to another profile', async () => {
  const sender = await openApp({ permissions: ['clipboard-read', 'clipboard-write'] })
  await sender.edit('full_name', 'név')
  await sender.write('sample', "{ id: 2, név: '😀' }")
  await sender.choose('Method', 'update')
  await sender.press('Share')
  const link = await sender.page.getByLabel('Link to this code').inputValue()
  expect(await sender.page.evaluate(() => navigator.clipboard.readText())).toBe(link)

  // The app's own tags name these keys, and keep the cursor out.
  const content = JSON.parse(inflateSync(Buffer.from(link.split('#code=')[1], 'base64url')))
  expect(Object.keys(content)).toEqual(['s', 'd', 'm', 'c'])

  const receiver = await openApp({ url: link })
  expect(await receiver.text('source')).toBe(await sender.text('source'))
  expect(await receiver.page.getByLabel('Method').inputValue()).toBe('update')
  expect(await receiver.view('admin')).toBe("{ id: 2, name: '😀' }")
})

test('without the clipboard, the link is offered for copying', async () => {
  const app = await openApp({
    prepare: (page) => page.addInitScript(() => delete Navigator.prototype.clipboard),
  })
  await app.press('Share')
  expect(await app.page.locator('#notice input:focus').inputValue()).toContain(`${address}#code=`)
  expect((await app.texts('#notice p'))[0]).toContain('Copy this link.')
})

test('opening a link replaces no work', async () => {
  const app = await openApp()
  await app.edit('full_name', 'mine')
  await app.page.goto(linkTo({ s: 'console.log(1)\r\n// end' }))
  await expect.poll(app.lines).toEqual(['1'])
  await app.edit('(1)', '(2)')
  await app.reload()
  expect(await app.text('source')).toBe('console.log(2)\n// end')

  await app.page.goto(linkTo({ s: 'console.log(3)' }))
  await expect.poll(app.lines).toEqual(['3'])
  await app.page.getByLabel('TypeScript source').press('ControlOrMeta+z')
  await expect.poll(app.lines).toEqual(['2'])
  await app.press('Who sees what')
  expect(await app.view('user')).toContain('mine')
})

const good = linkTo({ s: 'console.log("a link that was fine once")' })
const flipped = good.slice(0, -20) + (good.at(-20) === 'A' ? 'B' : 'A') + good.slice(-19)

test.each([
  ['is cut short', good.slice(0, -8), 'damaged'],
  ['has a changed character', flipped, 'damaged'],
  ['is no base64', `${address}#code=%%%`, 'damaged'],
  ['holds no source', linkTo({ d: '{}' }), 'damaged'],
  ['holds a number for the source', linkTo({ s: 1 }), 'damaged'],
  ['holds an object for the sample', linkTo({ s: '', d: {} }), 'damaged'],
  ['names an unknown method', linkTo({ s: '', m: 'constructor' }), 'damaged'],
  ['is too long', linkTo({ s: randomBytes(20_000).toString('hex') }), 'too large'],
  ['inflates too far', linkTo({ s: ' '.repeat(5_000_000) }), 'too large'],
])('a link that %s says so and loses nothing', async (_, link, complaint) => {
  const app = await openApp()
  await app.edit('full_name', 'mine')
  await app.page.goto(link)
  expect(await app.page.locator('#notice .error').textContent()).toContain(complaint)
  await app.reload()
  expect(await app.page.locator('#notice .error').textContent()).toContain(complaint)
  expect(await app.view('user')).toContain('mine')
})

test('code that is too large for a link gets none', async () => {
  const app = await openApp()
  await app.write('source', `console.log('${randomBytes(20_000).toString('hex')}'.length)`)
  await app.press('Share')
  expect(await app.page.locator('#notice .error').textContent()).toContain('too large for a link')
  expect(await app.page.locator('#notice input').count()).toBe(0)
  expect(await app.lines()).toEqual(['40000'])
})
