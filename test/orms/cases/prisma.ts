import { PrismaPg } from '@prisma/adapter-pg'
import { permissions } from 'fieldtags/macro'
import { startPostgres } from '../../support/postgres.mjs'
import { type Prisma, PrismaClient, type User } from './client/client'

const postgres = await startPostgres()
const prisma = new PrismaClient({
  adapter: new PrismaPg({ connectionString: postgres.url, max: 1 }),
})
for (const statement of [
  'create table "User" (id int, name text, note text, salary decimal, prefs jsonb)',
  'create table "Post" (id int, note text, "authorId" int)',
  'create table "UserKey" (id int, value text, "userId" int)',
  `insert into "User" values (1, 'Ada', 'SECRET', 9.5, '{"dark":[true]}')`,
  `insert into "Post" values (7, 'hello', 1)`,
  `insert into "UserKey" values (3, 'SECRET', 1)`,
])
  await prisma.$executeRawUnsafe(statement)

const row = await prisma.user.findFirstOrThrow()
const included = await prisma.user.findMany({
  include: { posts: true, keys: true, _count: true },
  omit: { prefs: true },
})
const selected = await prisma.post.findMany({
  select: { id: true, note: true, author: { select: { id: true, note: true } } },
})
const keys = await prisma.userKey.findMany({ include: { user: { select: { id: true } } } })
const pickedKeys = await prisma.userKey.findMany({ select: { id: true, value: true } })
const highest = await prisma.user.aggregate({ _max: { id: true, note: true } })
const grouped = await prisma.user.groupBy({ by: ['id', 'note'], _sum: { salary: true } })
await prisma.$disconnect()
await postgres.stop()

const ada = { id: 1, full_name: 'Ada' }
const post = { id: 7, note: 'hello', authorId: 1 }

export const cases = {
  'a row hides what its model protects, and its JSON is free-form': [
    () => [
      permissions<User>().extract(row, 'user'),
      permissions<typeof row>().stringify(row, 'admin'),
    ],
    [
      { ...ada, prefs: { dark: [true] } },
      '{"id":1,"full_name":"Ada","note":"SECRET","salary":"9.5","prefs":{"dark":[true]}}',
    ],
  ],
  'a relation has its own rule, and the rules of its model': [
    () => permissions<typeof included>().extract(included, 'user'),
    [{ ...ada, posts: [post], _count: { posts: 1 } }],
  ],
  'a select tells two models with the same fields apart': [
    () => permissions<typeof selected>().extract(selected, 'user'),
    [{ id: 7, note: 'hello', author: { id: 1 } }],
  ],
  'a rule on a model holds through include and select': [
    () => permissions<[typeof keys, typeof pickedKeys]>().extract([keys, pickedKeys], 'user'),
    [[{ id: 3 }], [{ id: 3 }]],
  ],
  'so does a payload type': [
    () =>
      permissions<Prisma.PostGetPayload<{ include: { author: true } }>>().can(
        'user',
        'read',
        'author.note',
      ),
    false,
  ],
  'aggregates keep the rules': [
    () => permissions<[typeof highest, typeof grouped]>().extract([highest, grouped], 'user'),
    [{ _max: { id: 1 } }, [{ id: 1, _sum: {} }]],
  ],
  'inputs have them too': [
    () => [
      permissions<Prisma.UserCreateManyInput>().accept(
        { id: 2, note: 'x', salary: 1 },
        'user',
        'create',
      ),
      permissions<Prisma.UserCreateInput>().fields('user', 'create'),
      permissions<Prisma.UserUpdateInput>().fields('user', 'update'),
    ],
    [{ id: 2 }, ['id', 'name', 'prefs', 'posts'], ['id', 'name', 'prefs', 'posts']],
  ],
}
