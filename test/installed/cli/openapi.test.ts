import Ajv from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import { beforeAll, describe, expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'
import { AWKWARD } from './openapi-models.ts'

const schema = (...args) => cli(userProject(AWKWARD), 'schema', ...args)

describe.each([
  ['openapi-3.0', Ajv],
  ['openapi-3.1', Ajv2020],
])('%s', (target, Validator) => {
  let components
  let fits
  beforeAll(() => {
    const { stdout, stderr } = schema(
      '--target',
      target,
      '-t',
      'User,Post,Kit',
      '--action',
      'read,update',
    )
    expect(stderr).toBe('')
    components = JSON.parse(stdout).components
    const ajv = new Validator({ strict: false, validateFormats: false })
    ajv.addSchema({ components }, 'document')
    fits = (name, value) => ajv.validate(`document#/components/schemas/${name}`, value)
  })

  test('every name is allowed, and every reference leads to one', () => {
    const names = Object.keys(components.schemas)
    expect(names).toEqual(
      expect.arrayContaining([
        'User.read',
        'User.admin.update',
        'User.owner.read',
        'Post.author.read',
      ]),
    )
    expect(names.filter((name) => !/^[\w.-]+$/.test(name))).toEqual([])
    const references = JSON.stringify(components).match(/(?<="\$ref":")[^"]+/g)
    expect(names.map((name) => `#/components/schemas/${name}`)).toEqual(
      expect.arrayContaining(references),
    )
  })

  test("a relation needn't be loaded, but a plain field must be there", () => {
    expect(fits('User.user.read', { id: 1 })).toBe(true)
    expect(fits('User.user.read', { id: 1, posts: [{ authorId: 1 }] })).toBe(true)
    expect(fits('User.user.read', { id: 1, posts: [{}] })).toBe(false)
    expect(fits('User.read', { id: 1, posts: [] })).toBe(false)
  })

  test("an owner's fields are allowed, by @derive and by a call's option", () => {
    expect(fits('User.user.read', { id: 1, email: 'a' })).toBe(true)
    expect(fits('User.owner.read', { id: 1 })).toBe(false)
    expect(fits('Post.user.read', { authorId: 1, draft: 'a', author: { id: 1, email: 'a' } })).toBe(
      true,
    )
    expect(fits('Post.user.read', { authorId: 1, author: null })).toBe(true)
    expect(fits('Post.user.update', { draft: 'a' })).toBe(true)
    expect(fits('Post.author.read', { authorId: 1 })).toBe(false)
  })

  test('null, tuples, maps and unions keep their meaning', () => {
    const kit = {
      pair: ['a', 1],
      open: [true, 'a'],
      none: null,
      either: null,
      when: null,
      shape: null,
    }
    const sizes = {
      a: null,
      b: { type: null, anyOf: [], next: { type: 'null', anyOf: ['x'], next: null } },
    }
    expect(fits('Kit.user.read', { ...kit, sizes, free: null })).toBe(true)
    expect(fits('Kit.user.read', { ...kit, either: 1, shape: { kind: 'box', side: null } })).toBe(
      true,
    )
    for (const wrong of [
      { pair: [] },
      { pair: ['a', 1, 2] },
      { pair: null },
      { open: [true, 1] },
      { none: {} },
      { either: true },
      { shape: {} },
      { sizes: { a: { type: 'other', anyOf: [] } } },
    ])
      expect(fits('Kit.user.read', { ...kit, ...wrong }), JSON.stringify(wrong)).toBe(false)
  })
})

test('--role picks the roles, and each gets a schema of its own', () => {
  const { stdout } = schema('--target', 'openapi-3.1', '-t', 'User', '--role', 'user,admin')
  expect(Object.keys(JSON.parse(stdout).components.schemas)).toEqual([
    'User.user.read',
    'User.admin.read',
  ])
})

test.each([
  ['-t User,Post', /Several types or actions need --target/],
  [
    '-t User --target openapi-3.0 --action read,delete',
    /Allowed choices are read, create, update, write/,
  ],
  ['-t User,Kit --target openapi-3.0 --role admn', /no role "admn". Did you mean "admin"/],
])('schema %s is wrong usage', (line, message) => {
  expect(schema(...line.split(' '))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  })
})
