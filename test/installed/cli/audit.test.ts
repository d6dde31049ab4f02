import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'
import { AUDITED } from './models.ts'

test('audit tells where each rule came from, and what stays in', () => {
  const root = userProject(AUDITED)
  expect(cli(root, 'audit').stdout).toMatchInlineSnapshot(`
    "Account (src/account.ts)
      field    admin  user  note
      created  r--    ---   rule from Stamped (src/stamped.ts)
      name     rcu    r--   rule from the type
      iban     rcu    ---
      label    r--    r--   no setter
      stays in (getters without a tag): short
      stays in (from a package's base class): dataValues, isNewRecord

    Draft (src/account.ts)
      field  admin  note
      id     r--
      stays in (no data): author
      stays in (closed, with a type that isn't followed): lock

    Stamped (src/stamped.ts)
      field    admin  note
      created  r--
      stays in (from a package's base class): dataValues, isNewRecord

    r read, c create, u update, - nothing
    "
  `)

  const markdown = cli(root, 'audit', '--format', 'markdown').stdout
  expect(markdown).toContain('rule from Stamped (src/stamped.ts)')
  expect(markdown).toContain(
    "\n- stays in (from a package's base class): dataValues, isNewRecord\n",
  )

  const [account, draft] = JSON.parse(cli(root, 'audit', '--format', 'json').stdout).types
  expect(account.fields.map(({ from }) => from)).toEqual([
    [{ holder: 'Stamped', module: 'src/stamped.ts', on: 'field' }],
    [{ holder: 'Account', module: 'src/account.ts', on: 'type' }],
    undefined,
    undefined,
  ])
  expect(draft.staysIn).toEqual([
    { name: 'author', reason: 'no-data' },
    { name: 'lock', reason: 'unfollowed' },
  ])
})

// The first release wrote these samples. Never write them again.
test.each(['table.txt', 'table.md', 'table.json'])(
  'a %s of the first release passes --check until a permission changes',
  (name) => {
    const sample = readFileSync(join(import.meta.dirname, '../../fixtures/audit', name), 'utf8')
    const root = userProject({ ...AUDITED, [name]: sample })
    const check = () => cli(root, 'audit', '--output', name, '--check').status
    expect(check()).toBe(0)
    writeFiles(root, { 'src/stamped.ts': AUDITED['src/stamped.ts'].replace(':r', ':r,user:r') })
    expect(check()).toBe(1)
  },
)
