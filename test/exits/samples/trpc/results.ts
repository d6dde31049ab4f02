import { z } from 'zod'
import { findProfile, findUser, listPosts, listUsers } from '../models/queries'
import { Profile } from '../models/schemas'
import { publicProcedure, router, signedIn } from './setup'

async function showUser({ input }: { input: number }) {
  return findUser(input) // finds unfiltered-read passwordHash
}

export const users = router({
  byId: publicProcedure.input(z.number()).query(async ({ input }) => {
    return await findUser(input) // finds unfiltered-read passwordHash
  }),
  posts: publicProcedure.query(() => listPosts()), // finds unfiltered-read passwordHash as items[].author.passwordHash
  touch: publicProcedure.mutation(async () => {
    return { user: await findUser(1) } // finds unfiltered-read passwordHash as user.passwordHash
  }),
  joined: publicProcedure.subscription(async function* () {
    for (const user of await listUsers()) yield user // finds unfiltered-read passwordHash
  }),
  named: publicProcedure.input(z.number()).query(showUser),
  me: signedIn.query(({ ctx }) => ctx.user), // finds unfiltered-read passwordHash
  loose: publicProcedure.output(Profile.loose()).query(() => findUser(1)), // finds unfiltered-read passwordHash
  unchecked: publicProcedure.output(z.any()).query(() => findUser(1)), // finds unfiltered-read passwordHash

  profile: publicProcedure.query(() => findProfile(1)),
  myName: signedIn.query(({ ctx }) => ctx.user.name),
  stripped: publicProcedure.output(Profile).query(() => findUser(1)),
  strippedList: signedIn
    .output(z.array(Profile))
    .input(z.void())
    .query(() => listUsers()),
})
