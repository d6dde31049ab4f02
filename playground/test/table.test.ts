import { expect, test } from 'vitest'
import { openApp, withImport } from './support/app.ts'

const TEAM = withImport(`
interface Team {
  motto: string
  /** @pex lead:rw,member:rc */
  members: Member[]
  /** @pex lead:r */
  office: { floor: number }
  /** @pex lead:rw */
  parent?: Team
  /** @pex lead:r @json - */
  token: string
}
interface Member {
  /** @pex lead:ru,member:rw,guest:r */
  pay: number
}
const Teams = permissions<Team>()
`)

const paths = (app) =>
  app.page.locator('tr[data-path]').evaluateAll((rows) => rows.map((row) => row.dataset.path))

test('nested fields get rows, and each kind of field its mark', async () => {
  const app = await openApp()
  await app.write('source', TEAM)
  const marks = {}
  for (const path of await paths(app)) marks[path] = await app.marks(path)
  expect(marks).toEqual({
    motto: ['untagged: open'],
    members: [],
    'members[].pay': [],
    office: [],
    'office.floor': ['as its holder'],
    parent: ['recursive'],
    token: ['not on the wire'],
  })
  expect(await app.grants('members[].pay')).toEqual(['read update', 'read create', '–', '–'])
})

test('every cell agrees with the generated can()', async () => {
  const app = await openApp()
  await app.write('source', TEAM)
  const rows = await paths(app)
  await app.write(
    'source',
    `${TEAM}
    for (const path of ${JSON.stringify(rows)})
      for (const role of ['lead', 'member', 'guest', null])
        console.log(['read', 'create', 'update'].filter((action) => Teams.can(role, action, path.replace('[]', ''))).join(' '))`,
  )
  const cells = await app.texts('.roles td')
  expect(cells).toHaveLength(28)
  expect(cells.map((cell) => cell.replace('write', 'create update').replace('–', ''))).toEqual(
    await app.lines(),
  )
})

test('a field in the table leads to its place in the source', async () => {
  const app = await openApp()
  await app.press('address.doorCode')
  expect(await app.page.evaluate(() => String(getSelection()))).toContain('doorCode')
})

test('one of several calls can be chosen, and a sample can hold an instance', async () => {
  const app = await openApp()
  await app.write(
    'source',
    withImport(`
    export class User {
      /** @pex admin:r,owner:r */
      email = 'ada@example.com'
      static { permissions() }
    }
    permissions<User>({ derive: { owner: (user, who) => user.email === who.email } })
    permissions<User>({ only: ['can'] })
    export const later = () => permissions<User[]>()`),
  )
  expect(await app.page.locator('#roles-note').textContent()).toContain('that the class carries')
  expect(await app.page.locator('#data').isVisible()).toBe(false)

  await app.choose('Call to show', { index: 1 })
  await app.write('sample', 'new User()')
  expect(await app.texts('.roles thead .mark')).toEqual(['derived'])
  expect(await app.texts('#views h3')).toEqual(['admin sees', 'anyone else sees'])
  expect(await app.view('admin')).toBe("{ email: 'ada@example.com' }")

  await app.choose('Call to show', { index: 2 })
  expect(await app.failure()).toBe('The call\'s "only" option leaves out extract.')
  await app.choose('Call to show', { index: 3 })
  expect(await app.failure()).toContain('never reached')
})

test('a type with a billion paths gives a table that says it is cut short', async () => {
  const app = await openApp()
  const levels = Array.from(
    { length: 30 },
    (_, n) => `interface T${n} { a: T${n + 1}; b: T${n + 1} }`,
  )
  await app.write(
    'source',
    withImport(`${levels.join('\n')}\ninterface T30 {\n/** @pex a:r */\nx: 1 }\npermissions<T0>()`),
  )
  expect(await app.texts('.roles caption')).toEqual(['These are the first 300 fields.'])
})
