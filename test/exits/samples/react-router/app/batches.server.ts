// Outside a route's file, this name means nothing to React Router.
import { findUser } from '../../models/queries'

export const loader = (ids: number[]) => Promise.all(ids.map((id) => findUser(id)))
