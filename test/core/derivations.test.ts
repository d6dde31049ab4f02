import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { underivedRoles } from '@fieldtags/core/check/derivations'
import { Resolvers } from '@fieldtags/core/expand/calls'
import { declaredTypes } from '@fieldtags/core/expand/survey'
import { createProject } from '@fieldtags/core/node'
import { mayHaveRules } from '@fieldtags/core/resolve/tags/hints'
import { expect, test } from 'vitest'
import { ENGINES, execute } from '../support/engines.ts'
import { REPO, scratch } from '../support/scratch.ts'

const typeWith = (tag, name, base = '') => `/** ${tag} */
export interface ${name} ${base} {
  id: number
  /** @pex owner:r */
  secretOf${name}: string
}
`
const POST = typeWith('@derive owner: id == who.id', 'Post')

function structsOf(source, files = {}, settings = {}) {
  const root = scratch({ 'main.ts': source, ...files })
  return createProject(settings, root).inspect(join(root, 'main.ts'), (workspace) =>
    declaredTypes(new Resolvers(workspace).with()).map(({ type }) => type.get()),
  )
}
const codesIn = (...given) =>
  structsOf(...given).flatMap(({ problems }) => problems.map(({ code }) => code))

test('a type that names a role which only others derive is warned of', () => {
  const structs = structsOf(POST + typeWith('', 'Comment'))
  expect(underivedRoles(structs).map(({ message }) => message)).toEqual([
    'Comment names "owner", which only other types derive, such as Post.',
  ])
  expect(underivedRoles(structs, ['owner'])).toEqual([])
})

test('a base is not, if a type that extends it derives the role', () => {
  const source =
    typeWith('', 'Base') + typeWith('@derive owner: id == who.id', 'Post', 'extends Base')
  expect(underivedRoles(structsOf(source))).toEqual([])
})

test('@derive can be renamed, and its old name is then a near miss', () => {
  const settings = { tagNames: { derive: 'holds' } }
  const [renamed] = structsOf(POST.replace('@derive', '@holds'), {}, settings)
  expect([...renamed.tags.keys()]).toEqual(['derive owner'])
  expect(codesIn(POST, {}, settings)).toEqual(['misspelt-tag'])
})

test('another of our tags may have the name derive', () => {
  const [{ fields }] = structsOf(
    typeWith('', 'A').replace('@pex', '@derive'),
    {},
    { tagNames: { pex: 'derive' } },
  )
  expect(fields[1].rules).toHaveLength(1)
})

test('a @derive that a declaration file would lose is an error', () => {
  const files = {
    'package.json': '{ "main": "main.js" }',
    'tsconfig.json': '{ "compilerOptions": { "declaration": true } }',
  }
  expect(codesIn(POST, files)).toEqual([])
  expect(codesIn(POST.replace(/\/\*\* (.*) \*\//, '// $1'), files)).toEqual(['lost-tag'])
})

test.each([
  '@derive owner: a == who.id',
  'derive:"owner: a == who.id"',
  '@drive owner: who.id in a',
])('a file with only %s is read', (tag) => expect(mayHaveRules(`/** ${tag} */`)).toBe(true))

test('on a schema, @derive may name a field that pick leaves out', async () => {
  const root = scratch({
    'node_modules/.keep': '',
    'main.ts': `import { permissions } from 'fieldtags/macro'
import { z } from 'zod'
/** @derive owner: id == who.id */
const User = z.object({
  id: z.number(),
  /** @pex owner:r */
  email: z.string(),
})
const Contact = User.pick({ email: true })
export const Contacts = permissions<z.infer<typeof Contact>>()`,
  })
  for (const name of ['zod', 'typescript'])
    symlinkSync(join(REPO, 'node_modules', name), join(root, 'node_modules', name))
  const path = join(root, 'main.ts')
  const { Contacts } = execute(await ENGINES.swc(path, root), path)
  expect([1, 2].map((id) => Contacts.extract({ id: 1, email: 'a' }, { id, roles: [] }))).toEqual([
    { email: 'a' },
    {},
  ])
})
