import { initTRPC } from '@trpc/server'
import { db } from '../models/kysely'

const t = initTRPC.create()

const loaded = t.procedure.use(async ({ next }) => {
  const member = await db.selectFrom('user').selectAll().executeTakeFirstOrThrow()
  return next({ ctx: { member } })
})

export const router = t.router({
  whole: loaded.query(({ ctx }) => ({ ...ctx.member })), // finds unfiltered-read passwordHash
  id: loaded.query(({ ctx }) => ({ id: ctx.member.id })),
})
