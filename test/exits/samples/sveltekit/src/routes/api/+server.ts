import { json, type RequestHandler, text } from '@sveltejs/kit'
import { findProfile, findUser, updatePost } from '../../../../models/queries'

export const GET: RequestHandler = async ({ url }) => {
  if (url.searchParams.has('short')) return json(await findProfile(1))
  return json(await findUser(1)) // finds unfiltered-read passwordHash
}

export const POST: RequestHandler = async () => {
  return text(JSON.stringify(await findUser(1))) // finds unfiltered-read passwordHash
}

export const PATCH: RequestHandler = async ({ request, url }) => {
  await updatePost(1, await request.json()) // finds unfiltered-write pinned
  await updatePost(2, Object.fromEntries(url.searchParams)) // finds unfiltered-write pinned
  return new Response(null, { status: 204 })
}
