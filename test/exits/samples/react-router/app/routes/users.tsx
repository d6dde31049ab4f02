import { type ActionFunctionArgs, data, type LoaderFunctionArgs } from 'react-router'
import { findProfile, findUser, listUsers, updatePost } from '../../../models/queries'
import { PostText } from '../../../models/schemas'

export async function loader({ params }: LoaderFunctionArgs) {
  if (params.view === 'short') return { profile: await findProfile(1) }
  if (params.view === 'all') return data({ users: await listUsers() }, { status: 200 }) // finds unfiltered-read passwordHash
  if (params.view === 'taken') throw data(await findUser(1), { status: 409 }) // finds unfiltered-read passwordHash
  return { user: await findUser(1) } // finds unfiltered-read passwordHash as user.passwordHash
}

export const action = async ({ request }: ActionFunctionArgs) => {
  const fields = Object.fromEntries(await request.formData())
  if (request.method === 'PATCH') await updatePost(1, PostText.parse(fields))
  else await updatePost(1, fields) // finds unfiltered-write pinned
  return findUser(1) // finds unfiltered-read passwordHash
}

export default function Users() {
  return <h1>Users</h1>
}
