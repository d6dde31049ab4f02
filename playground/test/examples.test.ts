import { expect, test } from 'vitest'
import { address, openApp } from './support/app.ts'

test('the first example filters a value for each role, with nothing fetched from elsewhere', async () => {
  const requests = []
  const app = await openApp({
    prepare: (page) => page.context().on('request', (request) => requests.push(request.url())),
  })
  expect(await app.view('user')).toBe(
    "{ id: 1, full_name: 'Ada Lovelace', address: { city: 'London' } }",
  )
  expect(await app.view('admin')).toContain(
    "income: 120000, address: { city: 'London', doorCode: '1815' }",
  )
  expect(await app.marks('id')).toEqual(['untagged: open'])
  await app.choose('Method', 'clean')
  expect(await app.view('user')).toContain("income: 0, address: { city: 'London', doorCode: '' }")

  expect(requests).toContain(address)
  expect(requests.filter((url) => !url.startsWith(address) && !url.startsWith('blob:'))).toEqual([])
})

test('the @access example accepts from a body what each role may write', async () => {
  const app = await openApp()
  await app.press('Request bodies')
  expect(await app.grants('slug')).toEqual(['read write', 'read create', 'read', '–'])
  expect(await app.marks('id')).toEqual(['provided'])
  expect(await app.marks('spamScore')).toEqual(['untagged: closed'])
  expect(await app.view('editor')).toBe(
    "{ title: 'Notes on the Engine', slug: 'notes', publishedAt: Date('1843-09-01') }",
  )
  expect(await app.view('author')).toBe("{ title: 'Notes on the Engine' }")
  expect(await app.texts('[data-role=author] .denied')).toEqual([
    'Denied: slug, published_at, spamScore',
  ])

  await app.choose('Method', 'create')
  expect(await app.view('author')).toContain("slug: 'notes'")
  await app.edit('@access rwrwr-', '@acess rwrwr-')
  expect(await app.texts('#findings .where')).toEqual(['Line 11 · misspelt-tag'])
})

test('the owners example patches a post for its owner alone', async () => {
  const app = await openApp()
  await app.press('Owners')
  expect(await app.grants('status')).toEqual(['read write', 'read write', 'read'])
  expect(await app.grants('notes')).toEqual(['–', 'read write', '–'])
  expect(await app.view('Ada')).toBe(
    "{ authorId: 1, status: 'live', notes: 'Ask Charles', place: { city: 'Paris', doorCode: '1815' } }",
  )
  expect(await app.texts('[data-role=Bob] .denied')).toEqual(['Denied: authorId, status, place'])
  await app.write('sample', "({ status: 'gone' })")
  expect(await app.view('Ada')).toContain('expected "draft" or "live"')
})

test('the accessors example lists and runs the accessors', async () => {
  const app = await openApp()
  await app.press('Accessors')
  expect(await app.lines()).toEqual([
    "getOwner(): 'Ada'",
    'currentBalance(): 100',
    "getMake(car): 'Volvo'",
    "getMake(null): ''",
  ])
  await app.edit('getter:currentBalance', 'getter:currentBalance,setter')
  expect(await app.texts('.sheet td')).toEqual([
    'getOwner()',
    'setOwner(value)',
    'currentBalance()',
    'setBalance(value)',
    'getMake(object)',
    'setMake(object, value)',
  ])
})

test('the structTags example names each field under each tag', async () => {
  const app = await openApp()
  await app.press('Tag names')
  expect(await app.texts('.sheet:has(th:text-is("db")) td')).toEqual(
    'make car_make model_name car_model year built_in – vin'.split(' '),
  )
  await app.edit('car_make', 'brand')
  expect(await app.lines()).toEqual(['SELECT brand, built_in FROM cars', 'model_name'])
  await app.page.getByRole('tab', { name: 'Expanded code' }).click()
  await expect.poll(() => app.text('expanded')).toContain('console.log("model_name")')
})

test('the structInfo example shows the model', async () => {
  const app = await openApp()
  await app.press('Type info')
  expect(await app.lines()).toContain("password { input: 'password', required: true, min: 12 }")
  await app.edit('@input url', '@input url @label Website')
  expect((await app.texts('.sheet td')).at(-1)).toBe('@input url @label Website')
  const info = JSON.parse(await app.page.locator('details pre').textContent())
  expect(info).toMatchObject({ name: 'SignUp', snakeName: 'sign_up', kind: 'interface' })
})
