import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { ENGINES, execute, outcome } from '../support/engines.ts'
import { scratch } from '../support/scratch.ts'
import { storedFiles } from '../support/stored.ts'

const FILES = storedFiles('models.ts', 'models.bundle.js.txt', 'invoice_permissions.ts.txt')

async function builds() {
  const root = scratch(FILES)
  const [source, bundle] = [join(root, 'models.ts'), join(root, 'models.bundle.js')]
  return {
    released: execute(FILES['models.bundle.js'], bundle),
    current: execute(await ENGINES.swc(source, root), source),
  }
}

describe.each([
  ['released', 'current'],
  ['current', 'released'],
])('a class from the %s build, in a call from the %s one', (classFrom, callFrom) => {
  async function club() {
    const all = await builds()
    const officer = Object.assign(new all[classFrom].Officer(), {
      deputy: new all[classFrom].Officer(),
    })
    return {
      Clubs: all[callFrom].Clubs,
      value: { chair: officer, card: officer, notes: [officer] },
    }
  }

  test('is read by its own rules', async () => {
    const { Clubs, value } = await club()
    const seen = { name: 'Ada', badge_no: 7, deputy: { name: 'Ada', badge_no: 7 } }
    const expected = { chair: seen, card: { name: 'Ada' }, notes: [seen] }
    expect(Clubs.extract(value, 'user')).toStrictEqual(expected)
    expect(JSON.parse(Clubs.stringify(value, 'user'))).toStrictEqual(expected)
    expect(Clubs.clean(value, 'user').chair.phone).toBe('')
    expect(Clubs.extract(value, 'admin').card).toStrictEqual({ name: 'Ada', phone: '999' })
  })

  test('refuses what its rules deny', async () => {
    const { Clubs, value: current } = await club()
    const patch = (denied) =>
      Clubs.accept({ chair: { name: 'Eve', phone: '1' } }, 'user', 'update', { current, denied })
    expect(patch('drop')).toStrictEqual({ chair: { name: 'Eve' } })
    expect(await outcome(() => patch('throw'))).toEqual({
      code: 'FIELD_DENIED',
      fields: ['chair.phone'],
    })
  })

  test('gives an error its whole path', async () => {
    const { Clubs, value } = await club()
    value.chair.deputy.name = {}
    expect(await outcome(() => Clubs.extract(value, 'user'))).toEqual({
      code: 'FIELD_SHAPE',
      path: 'chair.deputy.name',
    })
  })
})

test('a released permissions file filters for the callers of today', async () => {
  const root = scratch({
    'main.ts':
      "import { ReadAll, subject } from 'fieldtags/macro'\nexport const callers = [subject({ type: 'Role', id: 'user' }), ReadAll]",
  })
  const main = join(root, 'main.ts')
  const { callers } = execute(await ENGINES.swc(main, root), main)
  const { InvoicePermissions } = execute(FILES['invoice_permissions.ts'], main)
  expect(callers.map((who) => InvoicePermissions.extract({ number: 1, margin: 9 }, who))).toEqual([
    { invoice_no: 1 },
    { invoice_no: 1, margin: 9 },
  ])
})
