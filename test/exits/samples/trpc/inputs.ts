import { z } from 'zod'
import type { NewPost } from '../models/drizzle'
import { updatePost } from '../models/queries'
import { PostText, WholePost } from '../models/schemas'
import { publicProcedure, router, signedIn } from './setup'

export const posts = router({
  replace: publicProcedure
    .input(WholePost.extend({ id: z.number() }))
    .mutation(async ({ input }) => {
      const { id, ...changes } = input
      await updatePost(id, changes) // finds unfiltered-write pinned
    }),
  loose: signedIn.input(PostText.loose()).mutation(async (call) => {
    await updatePost(1, call.input) // finds unfiltered-write pinned
  }),
  cast: publicProcedure
    .input((given) => given as NewPost)
    .mutation(async ({ input }) => {
      await updatePost(1, input) // finds unfiltered-write pinned
    }),
  twoInputs: publicProcedure
    .input(z.object({ pinned: z.boolean() }))
    .input(PostText)
    .mutation(async ({ input }) => {
      await updatePost(1, input) // finds unfiltered-write pinned
    }),

  edit: signedIn.input(PostText).mutation(async ({ input, ctx }) => {
    await updatePost(1, { ...input, authorId: ctx.user.id })
  }),
  omitted: publicProcedure
    .input(WholePost.omit({ pinned: true }).partial())
    .mutation(async ({ input }) => {
      await updatePost(1, input)
    }),
  pin: signedIn.input(z.number()).mutation(({ input }) => updatePost(input, { pinned: true })),
})
