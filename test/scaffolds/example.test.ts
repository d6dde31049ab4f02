import { cpSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import Ajv from 'ajv'
import { expect, inject, test } from 'vitest'
import { cli } from '../support/installed.ts'
import { REPO, scratch, writeFiles } from '../support/scratch.ts'
import { dependenciesOf } from '../toolchains/support/example.ts'
import { AWKWARD } from '../installed/cli/openapi-models.ts'
import { ask, edit, filesOf, init, link, load, passes, serve } from './support/projects.ts'

const EXAMPLE = join(REPO, 'examples/nestjs')
const LEFT_BY_A_RUN = [
  'node_modules',
  'dist',
  'fieldtags.d.ts',
  'schemas.json',
  'package-lock.json',
]

function example() {
  const root = scratch()
  cpSync(EXAMPLE, root, {
    recursive: true,
    filter: (path) => !LEFT_BY_A_RUN.includes(basename(path)),
  })
  link(root)
  return root
}

async function expectValidDocument(document) {
  expect(await load('@readme/openapi-parser').validate(structuredClone(document))).toMatchObject({
    valid: true,
  })
}

test('the Nest example asks for the checkout, and for the versions that it is tested with', () => {
  const { fieldtags, ...others } = dependenciesOf(EXAMPLE)
  expect(fieldtags).toBe('file:../..')
  expect(dependenciesOf(inject('home'))).toMatchObject(others)
})

test('the Nest example holds what init writes', () => {
  const root = example()
  const before = filesOf(root)
  rmSync(join(root, 'src/fieldtags'), { recursive: true })
  edit(root, 'src/app.module.ts', 'FieldtagsModule, StaffModule', 'StaffModule')
  edit(
    root,
    'src/app.module.ts',
    "import { FieldtagsModule } from './fieldtags/fieldtags.module.js';\n",
    '',
  )
  init(root)
  // The checkout's own oxlint reads this config too, and couldn't load the plugin from there.
  const { 'src/app.module.ts': _, '.oxlintrc.json': _config, ...rest } = before
  expect(filesOf(root)).toMatchObject(rest)
})

test("the Nest example's answers validate against each role's own OpenAPI document", async () => {
  const root = example()
  const origin = await serve(root, 'start')
  const callers = { admin: ['admin', 1], owner: ['user', 2], user: ['user', 3], public: ['public'] }
  const adas = {}
  const fits = {}

  for (const [name, [role, id]] of Object.entries(callers)) {
    const { body: document } = await ask(`${origin}/docs/${role}-json`)
    await expectValidDocument(document)
    const { components, paths } = document
    const ajv = new Ajv({ strict: false })
    const errorsOf = ({ content }, value) =>
      ajv.validate({ ...content['application/json'].schema, components }, value) ? [] : ajv.errors
    const call = async (method, path, body) => {
      const headers = id && { 'x-user': String(id) }
      const answer = await ask(origin + path.replace('{id}', 2), { method, headers, body })
      const { requestBody, responses } = paths[path][method.toLowerCase()]
      if (answer.status >= 400) return answer
      if (body) expect(errorsOf(requestBody, body)).toEqual([])
      expect(errorsOf(responses[answer.status], answer.body), `${name} ${path}`).toEqual([])
      return answer
    }
    fits[name] = (value) =>
      errorsOf(paths['/employees/{id}'].get.responses[200], value).length === 0

    for (const path of ['/employees', '/reviews'])
      expect((await call('GET', path)).status).toBe(200)
    adas[name] = (await call('GET', '/employees/{id}')).body
    const status = async (...args) => (await call(...args)).status
    const mayEdit = name === 'admin' || name === 'owner'
    expect(await status('PATCH', '/employees/{id}', { phone: null })).toBe(mayEdit ? 200 : 403)
    expect(await status('PATCH', '/employees/{id}', { full_name: 7 })).toBe(mayEdit ? 400 : 403)
    expect(await status('PATCH', '/employees/{id}', { income: 2000 })).toBe(
      name === 'admin' ? 200 : 403,
    )
    const hired = { full_name: 'Edsger', phone: null, income: 1, role: 'user' }
    expect(await status('POST', '/employees', hired)).toBe(name === 'admin' ? 201 : 403)
    expect(await status('POST', '/employees', { full_name: 'E' })).toBe(
      name === 'admin' ? 400 : 403,
    )
  }

  const [open, review] = [
    { id: 2, full_name: 'Ada' },
    { id: 1, employeeId: 2 },
  ]
  const own = { ...open, income: 2000, reviews: [{ ...review, verdict: 'Ahead of her time' }] }
  expect(adas).toEqual({
    admin: { ...own, phone: '555 0100', role: 'user' },
    owner: { ...own, phone: null },
    user: { ...open, phone: null, reviews: [review] },
    public: open,
  })
  expect([fits.user(adas.admin), fits.admin(adas.user), fits.public(adas.user)]).toEqual([
    false,
    false,
    false,
  ])
})

test.each(['lint', 'test', 'test:e2e'])('the Nest example passes its script %s', (name) => {
  expect(passes(example(), name)).not.toMatch(/warning /)
})

test.each(['3.0', '3.1'])(
  'a standard validator accepts the schemas of awkward types as OpenAPI %s',
  async (version) => {
    const root = scratch()
    writeFiles(root, AWKWARD)
    const flags = ['--type', 'User,Post,Kit', '--action', 'read,create,update']
    const { components } = JSON.parse(
      cli(root, 'schema', '--target', `openapi-${version}`, ...flags).stdout,
    )
    const info = { title: 'Awkward', version: '1' }
    await expectValidDocument({ openapi: `${version}.0`, info, paths: {}, components })
  },
)
