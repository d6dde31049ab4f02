import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ENGINES, execute } from '../support/engines.ts'
import { REPO, scratch } from '../support/scratch.ts'

async function load(source, files = {}, compilerOptions = {}) {
  const root = scratch({ 'main.ts': source, 'node_modules/.keep': '', ...files })
  symlinkSync(join(REPO, 'node_modules/mongoose'), join(root, 'node_modules/mongoose'))
  const path = join(root, 'main.ts')
  return execute(await ENGINES.swc(path, root), path, compilerOptions)
}

const MONGOOSE = `
import { permissions } from 'fieldtags/macro'
import mongoose, { type Document, Types } from 'mongoose'

interface User extends Document {
  _id: Types.ObjectId
  name: string
  /** @pex admin:rw */
  hash: string
  balance: Types.Decimal128
  joined: Date
  address: { city: string; /** @pex admin:r */ street: string }
  projects: { title: string; /** @pex admin:r */ budget: number }[]
  limits: Map<string, number>
  boss?: Types.ObjectId
  mentor?: string
  buddy?: Types.ObjectId | User
  extra?: unknown
}
const ref = { type: mongoose.Schema.Types.ObjectId, ref: 'User' }
export const Model = new mongoose.Mongoose().model('User', new mongoose.Schema({
  name: String, hash: String, balance: mongoose.Schema.Types.Decimal128, joined: Date, undeclared: String,
  address: { city: String, street: String },
  projects: [{ title: String, budget: Number }],
  limits: { type: Map, of: Number },
  boss: ref, mentor: ref, buddy: ref, extra: mongoose.Schema.Types.Mixed,
}))
export const Users = permissions<User>()
export const Loose = permissions<{ /** @pex admin:r */ hash: string; [key: string]: unknown }>()
`

const DATA = {
  name: 'Ada',
  hash: 'SECRET',
  undeclared: 'UNDECLARED',
  balance: '10.50',
  joined: new Date(0),
  address: { city: 'London', street: 'SECRET' },
  projects: [{ title: 'Engine', budget: 9 }],
  limits: { daily: 5 },
}

test('a Mongoose document gives its allowed fields, and none of its internals', async () => {
  const { Model, Users } = await load(MONGOOSE)
  const ada = new Model(DATA)
  const seen = Users.extract(ada, 'user')
  expect(seen).toStrictEqual({
    _id: ada._id,
    name: 'Ada',
    balance: ada.balance,
    joined: new Date(0),
    address: { city: 'London' },
    projects: [{ title: 'Engine' }],
    limits: new Map([['daily', 5]]),
  })
  expect(seen._id).toBe(ada._id)
  expect(seen.balance.toString()).toBe('10.50')
  expect(JSON.parse(Users.stringify(ada, 'user'))._id).toBe(ada.id)
  expect(JSON.stringify(Users.clean(ada, 'user'))).toContain('"hash":""')
})

test('an index signature takes the data of a document, not its internals', async () => {
  const { Model, Loose } = await load(MONGOOSE)
  expect(
    Object.keys(Loose.extract(new Model({ name: 'Ada', hash: 'SECRET' }), 'user')).sort(),
  ).toEqual(['_id', 'name', 'projects'])
})

test('a populated relation is refused where an id is declared, and filtered where it is expected', async () => {
  const { Model, Users } = await load(MONGOOSE)
  const other = new Model(DATA)
  for (const path of ['boss', 'mentor']) {
    expect(() => Users.extract(new Model({ [path]: other }), 'user')).toThrow(
      expect.objectContaining({ code: 'FIELD_SHAPE', path }),
    )
  }
  expect(Users.extract(new Model({ mentor: other._id }), 'user').mentor).toBe(other.id)
  expect(Users.extract(new Model({ buddy: other._id }), 'user').buddy).toBe(other._id)
  expect(Users.extract(new Model({ buddy: other }), 'user').buddy.address).toEqual({
    city: 'London',
  })
})

test('an id is refused where an object is declared', async () => {
  const { Model, Users } = await load(MONGOOSE)
  const { _id, balance } = new Model(DATA)
  for (const value of [_id, balance]) {
    expect(() => Users.extract({ projects: [value] }, 'user')).toThrow('FIELD_SHAPE at projects.0')
    expect(() => Users.extract(value, 'user')).toThrow('FIELD_SHAPE')
  }
})

test("Mongoose's arrays and maps, and a lean document's objects, give the same text", async () => {
  const { Model, Users } = await load(MONGOOSE)
  const ada = new Model(DATA)
  const text = Users.stringify(ada, 'user')
  expect(text).toContain('"projects":[{"title":"Engine"}],"limits":{"daily":5}')
  expect(JSON.stringify(Users.extract(ada, 'user'))).toBe(text)
  expect(Users.stringify(ada.toObject({ flattenMaps: true }), 'user')).toBe(text)
  expect(Users.accept({ limits: { daily: 6 } }, 'user', 'update', { current: ada })).toEqual({
    limits: new Map([['daily', 6]]),
  })
})

const ORM = {
  'node_modules/orm/index.d.ts': `
    export declare class BaseEntity { connection: Driver; save(): Promise<this> }
    export type Relation<T> = T
    export declare const Entity: any, Column: any, OneToMany: any`,
  'node_modules/orm/index.js': `
    exports.BaseEntity = class { connection = { password: 'SECRET' } }
    exports.Entity = exports.Column = exports.OneToMany = () => () => {}`,
  'node_modules/orm/package.json': '{ "name": "orm" }',
}

const entities = (decoratedExport) => `
import { permissions } from 'fieldtags/macro'
import { BaseEntity, Column, Entity, OneToMany, type Relation } from 'orm'

/** @roles admin,user */
${decoratedExport} class User extends BaseEntity {
  /** @access rpr- */
  @Column({ primary: true })
  id: number = 1

  @Column({
    select: false,
  })
  /** @access rw-- */
  hash: string = 'SECRET'

  /** @access rwr- */
  @OneToMany(() => Post, (post) => post.author)
  posts: Relation<Post[]> = [new Post()]
}
@Entity()
class Post {
  @Column() title: string = 'Notes'
  @Column() draft: string = 'SECRET' // @pex admin:r
}
export const Users = permissions<User>()
`

test.each([
  ['experimental', '@Entity()\nexport', { experimentalDecorators: true }],
  ['standard', 'export @Entity()', {}],
])(
  'entities with %s decorators are filtered, and the base class stays in',
  async (_, head, options) => {
    const { User, Users } = await load(entities(head), ORM, options)
    expect(Users.extract(new User(), 'user')).toEqual({ id: 1, posts: [{ title: 'Notes' }] })
    expect(Object.keys(Users.extract(new User(), 'admin'))).toEqual(['id', 'hash', 'posts'])
  },
)

test('patch takes a Mongoose document as the stored value, and leaves it as it is', async () => {
  const { Model, Users } = await load(MONGOOSE)
  const ada = new Model(DATA)
  const before = JSON.stringify(ada)
  const body = {
    name: 'A',
    hash: 'x',
    address: { city: 'Paris' },
    projects: [],
    limits: { weekly: 9 },
  }
  const next = Users.patch(ada, body, 'user')
  expect(JSON.stringify(ada)).toBe(before)
  expect(ada.set(next).toObject()).toMatchObject({
    name: 'A',
    hash: 'SECRET',
    address: { city: 'Paris', street: 'SECRET' },
    projects: [{ title: 'Engine', budget: 9 }],
    limits: new Map(Object.entries({ daily: 5, weekly: 9 })),
  })
})

test("@derive compares an ObjectId by its text, with a string or another's", async () => {
  const source = MONGOOSE.replace('interface User', '/** @derive owner: _id == who.id */\n$&')
  const { Model, Users } = await load(source.replace('admin:rw', 'owner:r'))
  const [ada, bob] = [new Model(DATA), new Model(DATA)]
  const ids = [ada.id, new ada._id.constructor(ada.id), bob._id, bob.id]
  expect(ids.map((id) => 'hash' in Users.extract(ada, { id, roles: [] }))).toEqual([
    true,
    true,
    false,
    false,
  ])
})
