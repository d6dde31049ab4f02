import {
  type ActionFunctionArgs,
  defer,
  json,
  type LoaderFunction,
  redirect,
} from '@remix-run/node'
import { findProfile, findUser, listUsers, updatePost } from '../../../models/queries'

export const loader: LoaderFunction = async ({ params }) => {
  if (params.view === 'short') return json({ profile: await findProfile(1) })
  if (params.view === 'later') return defer({ users: listUsers() }) // finds unfiltered-read passwordHash
  if (params.view === 'plain') return { user: await findUser(1) } // finds unfiltered-read passwordHash
  return json({ user: await findUser(1) }) // finds unfiltered-read passwordHash as user.passwordHash
}

export async function action({ request }: ActionFunctionArgs) {
  await updatePost(1, await request.json()) // finds unfiltered-write pinned
  return redirect(`/users/${(await findUser(1)).id}`)
}
