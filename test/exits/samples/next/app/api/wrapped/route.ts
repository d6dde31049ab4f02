import { findProfile, findUser } from '../../../../models/queries'
import { responses, withApi } from '../../../lib/api'

export const GET = withApi({
  handler: async ({ userId }) => {
    const user = await findUser(userId)
    return { response: responses.success(user) } // finds unfiltered-read passwordHash as data.passwordHash
  },
})

export const POST = withApi({
  handler: async ({ userId }) => {
    return { response: responses.success(await findProfile(userId)), audit: await findUser(userId) }
  },
})
