import type { Handle } from '@sveltejs/kit'
import type { User } from '../../models/drizzle'
import { findUser } from '../../models/queries'

declare global {
  namespace App {
    interface Locals {
      user?: User
    }
  }
}

export const handle: Handle = async ({ event, resolve }) => {
  event.locals.user = await findUser(1)
  return resolve(event)
}
