import { expect, test } from 'vitest'
import { address, openApp } from './support/app.ts'

// The first release wrote these formats. Never write the samples again.
const DRAFT = String.raw`{"s":"import { permissions } from \"fieldtags/macro\"\npermissions<{ /** @pex admin:rw,user:r */ pin: number }>()","d":"{ pin: 1 }","m":"update","c":0,"cursor":3}`
const LINK =
  'eJxNyjEKAjEQBdCrfH6lS2C1HUQ8yDZxEyXgJGGyi0LI3S1srN_rbBQmrcU2dNRomlpLJTcMPKwoFj5SfIXNP9usfrWycMl_79IxTxNuNX7gg6Ys9nZ7iyaGaUZNWZB3vUfDuB6OdAwU9h-cMeioFO41-C3ScaWcxhedmjGX'

test('a link of the first release opens', async () => {
  const app = await openApp({ url: `${address}#code=${LINK}` })
  expect(await app.view('admin')).toBe('{ pin: 1 }')
  expect(await app.texts('[data-role=user] .denied')).toEqual(['Denied: pin'])
})

test('a draft of the first release opens', async () => {
  const app = await openApp({
    prepare: (page) =>
      page.addInitScript(
        (text) => window === top && localStorage.setItem('fieldtags:draft:permissions', text),
        DRAFT,
      ),
  })
  expect(await app.view('admin')).toBe('{ pin: 1 }')
  expect(await app.texts('[data-role=user] .denied')).toEqual(['Denied: pin'])
})
