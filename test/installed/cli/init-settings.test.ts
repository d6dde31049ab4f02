import { expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'
import { init, manifest } from './init-project.ts'

const SAFE = { untagged: 'error', strict: true, roles: ['admin', 'user'], unfiltered: 'error' }

const run = (files, fieldtags) =>
  init({ 'package.json': manifest({ scripts: { dev: 'vite' }, fieldtags }), ...files })

test.each([
  ['nothing', ''],
  ['words that hold a tag name', 'throw new HttpException({ access: 1, apex: "a:r" })'],
  ['a tag in a string', 'export const sample = `/** @pex a:r */ fieldtags/macro`'],
  ["JSDoc's own @access", 'class A { /** @access private */ b = 1 }'],
  ['comments on a route', '// @access Private\n// @roles admin\nexport const route = () => {}'],
])('a project with %s gets the safe settings, and is told so', async (_, text) => {
  const { manifest: after, notes, steps } = await run({ 'a.ts': text, 'tsconfig.json': '{}' })
  expect(after.fieldtags).toEqual(SAFE)
  expect(notes).toMatch(
    /Set untagged: "error", so .*\nSet strict: true, so .*\nSet roles: \["admin","user"\], so /,
  )
  expect(steps).toBe('')
})

test.each([
  ['a.ts', "import { permissions } from 'fieldtags/macro'", 'a macro'],
  ['a.vue', "<script>import { permissions } from 'fieldtags/macro'</script>", 'a macro'],
  ['a.ts', 'interface A { /** @pex a:r */ b: 1 }', 'a permission tag'],
  ['a.ts', 'interface A {\n  b: 1 // access:"rw--"\n}', 'a permission tag'],
  ['a.ts', 'export const t = table({\n  /** @pex a:r */\n  b: text(),\n})', 'a permission tag'],
  ['db/schema.prisma', 'model A {\n  /// @pex a:r\n  b Int\n}', 'a permission tag'],
])('a project whose %s is %s keeps its settings, and is told why', async (name, text, what) => {
  const { manifest: after, notes } = await run({ [name]: text })
  expect(after.fieldtags).toBeUndefined()
  for (const setting of Object.keys(SAFE))
    expect(notes).toContain(`Left ${setting} unset, because ${name} has ${what} already`)
})

test('a renamed tag counts under its new name', async () => {
  const settings = { tagNames: { pex: 'perm' } }
  const { manifest: after } = await run(
    { 'a.ts': 'interface A { /** @perm a:r */ b: 1 }' },
    settings,
  )
  expect(after.fieldtags).toEqual(settings)
})

test("a project's own choice stays", async () => {
  const { manifest: after, notes } = await run({}, { strict: false })
  expect(after.fieldtags).toEqual({ ...SAFE, strict: false })
  expect(notes).toContain('Left strict: false, which package.json sets.')
})

test('after init, a misspelt role is an error', () => {
  const root = userProject({ 'vite.config.js': 'export default {}' })
  expect(cli(root, 'init').stdout).toContain('note Set roles: ["admin","user"]')
  writeFiles(root, { 'a.ts': 'export interface A {\n  /** @pex admn:rw */\n  b: 1\n}' })
  expect(cli(root, 'check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"admn" is not a declared role. Did you mean "admin"?'),
  })
})
