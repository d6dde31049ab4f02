import { initTRPC, TRPCError } from '@trpc/server'
import { findUser } from '../models/queries'

const t = initTRPC.context<{ userId?: number }>().create()

export const router = t.router
export const publicProcedure = t.procedure
export const signedIn = t.procedure.use(async ({ ctx, next }) => {
  if (!ctx.userId) throw new TRPCError({ code: 'UNAUTHORIZED' })
  return next({ ctx: { user: await findUser(ctx.userId) } })
})
