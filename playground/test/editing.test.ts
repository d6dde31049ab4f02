import { expect, test } from 'vitest'
import { openApp, withImport } from './support/app.ts'

test('editing a tag changes the table, the data and the expanded code', async () => {
  const app = await openApp()
  expect(await app.grants('income')).toEqual(['–', 'read write', '–'])
  expect(await app.view('user')).not.toContain('income')

  await app.edit('@pex admin:rw', '@pex user:r,admin:rw @json pay')
  expect(await app.grants('income')).toEqual(['read', 'read write', '–'])
  expect(await app.view('user')).toContain('pay: 120000')
  await app.page.getByRole('tab', { name: 'Expanded code' }).click()
  // The editor draws only the lines in view, and the type's own code comes last.
  const scroller = app.page.locator('#expanded .cm-scroller')
  await scroller.evaluate((node) => node.scrollTo(0, node.scrollHeight))
  await expect
    .poll(async () => {
      await scroller.evaluate((node) => node.scrollBy(0, -400))
      return app.text('expanded')
    })
    .toContain('wire: "pay"')
})

test('editing the sample changes what each role sees', async () => {
  const app = await openApp()
  await app.write('sample', '{ "id": 7, "name": "Grace", "income": 1, "extra": true }')
  expect(await app.view('user')).toBe("{ id: 7, full_name: 'Grace' }")
  expect(await app.view('admin')).toBe("{ id: 7, full_name: 'Grace', income: 1 }")
  expect(await app.view('')).toBe('{ id: 7 }')
})

test('a sample that is broken, or has the wrong shape, says so', async () => {
  const app = await openApp()
  await app.write('sample', '{ id: ')
  expect(await app.failure()).toContain("The sample isn't a valid value.")
  expect(await app.view('user')).toBeUndefined()

  await app.write('sample', '{ id: 1, income: { $ne: null } }')
  expect(await app.page.locator('#failure').isVisible()).toBe(false)
  expect(await app.view('admin')).toBe('TypeError: FIELD_SHAPE at income: expected a primitive')
})

test('an error shows in place with its mend, and clears', async () => {
  const app = await openApp()
  await app.edit('interface Employee', '/** é 😀\n@roles user,admin */\ninterface Employee')
  await app.edit('@pex admin:rw', '@pex admn:rw')
  expect(await app.texts('#findings button > span')).toEqual([
    'Line 10 · unknown-role',
    '"admn" is not a declared role. Did you mean "admin"?',
    'Correct the name, or add it to the declared roles.',
  ])
  expect(await app.texts('.cm-lintRange-error')).toEqual(['admn'])
  expect(await app.page.locator('#stale').isVisible()).toBe(true)
  await app.page.locator('.cm-lintRange-error').hover()
  expect(await app.page.locator('.cm-tooltip-lint').textContent()).toContain('Correct the name')

  // A click on the finding selects the culprit, so typing mends it.
  await app.page.locator('#findings button').click()
  await app.page.keyboard.type('user')
  await app.settled()
  expect(await app.texts('#findings li, .cm-lintRange-error')).toEqual([])
  expect(await app.page.locator('#stale').isVisible()).toBe(false)
  expect(await app.grants('income')).toEqual(['read write', '–', '–'])
})

test('a syntax error at the very end is reported', async () => {
  const app = await openApp()
  await app.write('source', withImport('interface A {'))
  expect(await app.texts('#findings .where')).toEqual(['Line 2 · syntax-error'])
})

test('markup in tags, names, data, logs and errors stays text', async () => {
  const app = await openApp()
  const markup = '<img/src=x/onerror=alert(1)>'
  const injected = () =>
    app.page
      .locator('main img')
      .evaluateAll((all) => all.filter((one) => one.hasAttribute('src')).length)
  await app.write('sample', `{ '<u>': '${markup}' }`)
  await app.write(
    'source',
    `import { permissions, structInfo } from 'fieldtags/macro'
    interface A {
      /** @pex ${markup}:r @json <b>wire</b> */
      '<u>': string
    }
    permissions<A>()
    structInfo<A>()
    console.log('${markup}')`,
  )
  expect(await app.texts('#findings li')).toEqual([])
  expect(await app.texts('.roles .role')).toEqual([markup])
  expect(await app.texts('.roles .field, .roles .wire')).toEqual(['<u>', '→ <b>wire</b>'])
  expect(await app.view(markup)).toBe(`{ '<b>wire</b>': '${markup}' }`)
  expect((await app.texts('.sheet td'))[1]).toContain(markup)
  expect(await app.lines()).toEqual([markup])
  expect(await injected()).toBe(0)

  await app.edit('interface A', '/** @roles admin */\ninterface A')
  expect((await app.texts('#findings .message'))[0]).toContain(markup)
  expect(await injected()).toBe(0)
  expect(await app.page.locator('main b, main u').count()).toBe(0)
})

test('edits outlast a change of example and a reload, and Reset can be undone', async () => {
  const app = await openApp()
  await app.edit('full_name', 'mine')
  await app.press('Accessors')
  await app.reload()
  expect(await app.text('source')).toContain('class Account')
  await app.press('Who sees what')
  expect(await app.view('user')).toContain('mine')

  await app.press('Reset')
  expect(await app.view('user')).toContain('full_name')
  await app.page.getByLabel('TypeScript source').press('ControlOrMeta+z')
  await app.settled()
  expect(await app.view('user')).toContain('mine')
})

test('without storage, edits last for the visit', async () => {
  const app = await openApp({
    prepare: (page) =>
      page.addInitScript(() =>
        Object.defineProperty(window, 'localStorage', {
          get() {
            throw new DOMException('Storage is off', 'SecurityError')
          },
        }),
      ),
  })
  await app.edit('full_name', 'mine')
  await app.press('Accessors')
  await app.press('Who sees what')
  expect(await app.view('user')).toContain('mine')
})

test('a file with no macro says what to import, and still runs', async () => {
  const app = await openApp()
  await app.write('source', 'enum E { A }\nconsole.log(E.A, await Promise.resolve(new Set([1n])))')
  expect(await app.page.locator('#empty').isVisible()).toBe(true)
  expect(await app.page.locator('#roles').isVisible()).toBe(false)
  expect(await app.lines()).toEqual(['0 Set [1n]'])
})

test('the app recovers when the compiler failed to load', async () => {
  const app = await openApp({
    prepare: (page) => page.route('**/worker-*.js', (route) => route.abort(), { times: 1 }),
  })
  expect(await app.texts('#findings .message')).toEqual(["The compiler didn't load."])
  await app.edit('full_name', 'again')
  expect(await app.view('user')).toContain('again')
})
