import { expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'

const type = (name, roles, above = '') => `${above}
export interface ${name} {
${roles.map((role, position) => `  /** @pex ${role}:r */\n  field${position}: string`).join('\n')}
}
`
const call = (name, options = '') =>
  `import { permissions } from 'fieldtags/macro'\nexport const rules = permissions<${name}>(${options})\n`

/** Each warning, as the role that is written and the one that is suggested. */
function slips(files, ...command) {
  const { status, stderr } = cli(userProject(files), ...command)
  expect(status, stderr).toBe(0)
  return [...stderr.matchAll(/similar-role: "(.+?)" is nearly the role "(.+?)"/g)].map(
    ([, written, meant]) => `${written} ${meant}`,
  )
}

test('a build warns of a role that is one slip from another, or from a derived one', () => {
  const roles = 'admn admin Editor editor editor amdin auditer auditor auditor ownr'.split(' ')
  const derive = '/** @derive owner: field0 == who.id */'
  const files = { 'main.ts': call('A') + type('A', roles, derive) }
  expect(slips(files, 'expand', 'main.ts').sort()).toEqual([
    'Editor editor',
    'admn admin',
    'amdin admin',
    'auditer auditor',
    'ownr owner',
  ])
})

test('roles that only look alike get no warning', () => {
  const roles = 'tier1 tier2 team-a team-b unitA unitB reader leader dev dep editor auditor'
  const files = { 'main.ts': call('A') + type('A', roles.split(' ')) }
  expect(slips(files, 'expand', 'main.ts')).toEqual([])
})

test('check compares the roles of all types, and blames the rarer spelling', () => {
  const files = {
    'a.ts': call('A') + type('A', ['users', 'user']),
    'b.ts': type('B', ['user', 'admin']),
    'c.ts': type('C', ['admn']),
  }
  expect(slips(files, 'check').sort()).toEqual(['admn admin', 'users user'])
})

test.each([
  ['the type', { 'a.ts': call('A') + type('A', ['user', 'users'], '/** @roles user,users */') }],
  ['a call', { 'a.ts': call('A', "{ roles: ['user', 'users'] }") + type('A', ['user', 'users']) }],
])('roles that %s declares may be as near as they like', (_, files) => {
  expect(slips(files, 'check')).toEqual([])
})
