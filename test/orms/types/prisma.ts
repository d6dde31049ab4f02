import { PrismaPg } from '@prisma/adapter-pg'
import { permissions, type View } from 'fieldtags/macro'
import { startPostgres } from '../../support/postgres.mjs'
import { type Plan, type Post, type Prisma, PrismaClient, type User } from './client/client'
import type { is as Is } from './expect.js'

const postgres = await startPostgres()
const prisma = new PrismaClient({
  adapter: new PrismaPg({ connectionString: postgres.url, max: 1 }),
})
for (const statement of [
  `create type "Plan" as enum ('FREE', 'PAID')`,
  'create table "User" (id int, name text, plan "Plan", salary decimal, prefs jsonb, "passwordHash" text)',
  'create table "Post" (id int, flagged boolean, "authorId" int)',
  `insert into "User" values (1, 'Ada', 'FREE', 9.5, '{"dark":[true]}', 'SECRET')`,
  'insert into "Post" values (7, true, 1)',
])
  await prisma.$executeRawUnsafe(statement)

export const Users = permissions<User>()
export const Posts = permissions<Prisma.PostGetPayload<{ include: { author: true } }>>()
const who: { id: number; roles: string[] } = { id: 1, roles: ['admin'] }
const selected = await prisma.user.findMany({ select: { name: true, salary: true, prefs: true } })
const omitted = await prisma.user.findFirst({ omit: { plan: true }, include: { posts: true } })
const nested = await prisma.post.findFirstOrThrow({
  select: { id: true, author: { select: { name: true, passwordHash: true } } },
})
const body = { full_name: 'A. L.', plan: 'PAID', salary: '12.5', passwordHash: 'mine' }
const updated = await prisma.user.update({
  where: { id: 1 },
  data: Users.accept(body, who, 'update'),
})
await prisma.$disconnect()
await postgres.stop()

export const results = {
  selected: Users.extract(selected, 'user'),
  omitted: Users.extract(omitted, 'user'),
  nested: Posts.extract(nested, who),
  updated: Users.extract(updated, 'user'),
}
export const facts = [updated.name, updated.plan, String(updated.salary), updated.passwordHash]
export const expected = ['A. L.', 'PAID', '12.5', 'SECRET']

declare const is: typeof Is
export function types(r: typeof results, post: View<Post, 'user'>): void {
  is<{ full_name: string; prefs: Prisma.JsonValue }[]>()(r.selected)
  is<{ id: number; full_name: string; prefs: Prisma.JsonValue } | null>()(r.omitted)
  is<{ id: number; author: { full_name: string } }>()(r.nested)
  is<Plan>()(r.updated.plan)
  is<Prisma.Decimal>()(Users.extract(updated, 'admin').salary)
  is<Prisma.Decimal | undefined>()(Users.extract(selected, who)[0].salary)
  is<{ id: number; authorId: number }>()(post)
}
