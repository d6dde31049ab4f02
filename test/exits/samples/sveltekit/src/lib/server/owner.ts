// Outside a route's file, these names mean nothing to SvelteKit.
import { findUser } from '../../../../models/queries'

export const load = () => findUser(1)
export const actions = { find: () => findUser(1) }
