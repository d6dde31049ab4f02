import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'
import { AUDITED } from './models.ts'

test('audit tells where each rule came from, and what stays in', () => {
  const root = userProject(AUDITED)
  expect(cli(root, 'audit').stdout).toMatchInlineSnapshot()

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
