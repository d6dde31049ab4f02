import { expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'

const BLOG = {
  'package.json': '{ "private": true, "type": "module", "fieldtags": { "strict": true } }',
  'src/blog.ts': `
/** @derive owner: id == who.id */
export interface User {
  /** @pex **:r */
  id: number
  /** @pex owner:ru,admin:rw */
  email: string
  /** @pex **:r,admin:rw */
  friend?: User
}
`,
}

test('audit shows who holds a derived role, and what every caller gets', () => {
  const root = userProject(BLOG)
  expect(cli(root, 'audit').stdout).toMatchInlineSnapshot(`
    "User (src/blog.ts)
      field   admin  owner (derived)  ** (anyone)  note
      id      r--    r--              r--
      email   rcu    r-u              ---
      friend  rcu    r--              r--
      owner when id == who.id

    r read, c create, u update, - nothing
    "
  `)
  const [user] = JSON.parse(cli(root, 'audit', '--format', 'json').stdout).types
  expect(user.derives).toEqual([{ role: 'owner', when: 'id == who.id' }])
  expect(user.fields.map(({ anyone }) => anyone)).toEqual([['read'], undefined, ['read']])
})

test("a schema has an owner's fields as optional, but for the root of the owner's own", () => {
  const root = userProject(BLOG)
  const schema = (...flags) => JSON.parse(cli(root, 'schema', '--type', 'User', ...flags).stdout)
  const anyone = schema().$defs.User
  expect([Object.keys(anyone.properties), anyone.required]).toEqual([
    ['id', 'email', 'friend'],
    ['id'],
  ])
  const owner = schema('--role', 'owner')
  expect([owner.required, owner.$defs.User.required]).toEqual([['id', 'email'], ['id']])
})

test('under strict, a schema for a create has its required fields', () => {
  const root = userProject(BLOG)
  const required = (action) =>
    JSON.parse(cli(root, 'schema', '--type', 'User', '--role', 'admin', '--action', action).stdout)
      .$defs.User.required
  expect([required('create'), required('update')]).toEqual([['email'], undefined])
})
