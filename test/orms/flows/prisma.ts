import { PrismaPg } from '@prisma/adapter-pg'
import { startPostgres } from '../../support/postgres.mjs'
import { Prisma, PrismaClient } from './client/client'

const postgres = await startPostgres()
const prisma = new PrismaClient({
  adapter: new PrismaPg({ connectionString: postgres.url, max: 1 }),
})
for (const statement of [
  'create table "User" (id int, name text, pin text)',
  'create table "Card" (id int, no text, "userId" int)',
  'create table "Post" (id int, title text, "authorId" int)',
  'create table employees (id int, salary text)',
  'create table "Webhook" (id int, secret text)',
  'create table "WebhookPayload" (id int, secret text)',
  `insert into "User" values (1, 'Ada', 'SECRET')`,
  `insert into "Card" values (3, 'SECRET', 1)`,
  `insert into "Post" values (7, 'Notes', 1)`,
  `insert into employees values (4, 'SECRET')`,
  `insert into "Webhook" values (5, 'SECRET')`,
  `insert into "WebhookPayload" values (6, 'open')`,
])
  await prisma.$executeRawUnsafe(statement)
export async function close() {
  await prisma.$disconnect()
  await postgres.stop()
}

const extended = prisma.$extends({
  result: {
    user: {
      last4: { needs: { pin: true }, compute: (user) => user.pin.slice(-6) },
      loud: { needs: { name: true }, compute: (user) => user.name.toUpperCase() },
    },
  },
})

export async function defaultBeforeRow() {
  const user = await prisma.user.findFirst({ select: { name: true, pin: true } })
  if (!user) return { name: '', pin: '' }
  return user
}
export async function outOfRelation() {
  const user = await prisma.user.findFirstOrThrow({ include: { cards: true } })
  return user.cards.map((card) => ({ no: card.no }))
}
export const fluentRelation = () =>
  prisma.user.findUnique({ where: { id: 1 } }).cards({ select: { no: true } })
export const computed = () =>
  extended.user.findMany({ select: { id: true, last4: true, loud: true } })
export const untaggedThroughExtended = () => extended.webhookPayload.findMany()
export const lowerCaseAggregate = () =>
  prisma.employees.aggregate({ _max: { id: true, salary: true } })
export const lowerCaseGroups = () => prisma.employees.groupBy({ by: ['id', 'salary'] })
export const namesAlike = async () => ({
  hooks: await prisma.webhook.findMany(),
  payloads: await prisma.webhookPayload.findMany(),
})
export const relationCounts = () =>
  prisma.user.findMany({ select: { _count: { select: { cards: true, posts: true } } } })
export const allCounts = () => prisma.user.findMany({ select: { _count: true } })
export const twoLevels = () =>
  prisma.post.findMany({ include: { author: { include: { cards: true } } } })
export async function batch() {
  const [users, total] = await prisma.$transaction([
    prisma.user.findMany({ select: { id: true, pin: true } }),
    prisma.user.count(),
  ])
  return { users, total }
}
export const inTransaction = () =>
  prisma.$transaction(async (tx) => ({ code: (await tx.user.findFirstOrThrow()).pin, id: 1 }))
export const rawWithType = () =>
  prisma.$queryRaw<{ id: number; pin: string }[]>`select id, pin from "User"`
export const rawWithout = async () => ({
  id: 1,
  rows: await prisma.$queryRaw`select * from "User"`,
})
export const textOfSelected = async () => ({
  text: JSON.stringify(await prisma.user.findMany({ select: { id: true } })),
})
const rename = (user: Prisma.UserGetPayload<{ select: { name: true; pin: true } }>) => ({
  name: user.name,
  code: user.pin,
})
export const throughPayload = () => rename({ name: 'Ada', pin: 'SECRET' })

const intercepting = prisma.$extends({
  query: {
    webhook: {
      async findFirst({ args, query }) {
        const row = await query(args)
        return { ...row, id: row?.secret?.length }
      },
    },
  },
  result: {
    post: {
      title: {
        needs: { title: true, authorId: true },
        compute: (post) => `${post.title} ${post.authorId}`,
      },
    },
  },
})
export const intercepted = () => intercepting.webhook.findFirst()
export const rawAlias = () =>
  prisma.$queryRaw<{ id: number; code: string }[]>`select id, pin as code from "User"`
export async function byPosition() {
  const users = await prisma.user.findMany()
  return { ...users[users.length - 1]! }
}

export const rawWithoutAs = () =>
  prisma.$queryRaw<{ id: number; name: string }[]>`select id, upper(pin) "name" from "User"`
export const rawFragment = () =>
  prisma.$queryRaw<
    { id: number; code: string }[]
  >`select id, ${Prisma.sql`pin as code`} from "User"`
export const rawAggregate = () => prisma.$queryRaw<{ max: string }[]>`select max(pin) from "User"`

export const expected = {
  defaultBeforeRow: { name: 'Ada' },
  outOfRelation: [{}],
  fluentRelation: [{}],
  computed: [{ id: 1, loud: 'ADA' }],
  untaggedThroughExtended: [{ id: 6, secret: 'open' }],
  lowerCaseAggregate: { _max: { id: 4 } },
  lowerCaseGroups: [{ id: 4 }],
  namesAlike: { hooks: [{ id: 5 }], payloads: [{ id: 6, secret: 'open' }] },
  relationCounts: [{ _count: { posts: 1 } }],
  allCounts: [{ _count: { posts: 1 } }],
  twoLevels: [{ id: 7, title: 'Notes', authorId: 1, author: { id: 1, name: 'Ada' } }],
  batch: { users: [{ id: 1 }], total: 1 },
  inTransaction: { id: 1 },
  rawWithType: [{ id: 1 }],
  rawWithout: { id: 1 },
  textOfSelected: { text: '[{"id":1}]' },
  throughPayload: { name: 'Ada' },
  intercepted: {},
  rawAlias: [{ id: 1 }],
  byPosition: { id: 1, name: 'Ada' },
  rawWithoutAs: [{ id: 1 }],
  rawFragment: [{ id: 1 }],
  rawAggregate: [{}],
}
