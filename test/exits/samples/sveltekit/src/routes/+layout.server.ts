import { findUser } from '../../../models/queries'

export const load = async () => {
  return { user: await findUser(1) } // finds unfiltered-read passwordHash as user.passwordHash
}
