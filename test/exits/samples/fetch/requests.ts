import { updatePost } from '../models/queries'

export async function json(request: Request) {
  await updatePost(1, await request.json()) // finds unfiltered-write pinned
  return new Response(null, { status: 204 })
}
export async function form(request: Request) {
  await updatePost(1, Object.fromEntries(await request.formData())) // finds unfiltered-write pinned
  return new Response(null, { status: 204 })
}
export async function text(request: Request) {
  await updatePost(1, JSON.parse(await request.text())) // finds unfiltered-write pinned
  return new Response(null, { status: 204 })
}
export async function search(request: Request) {
  await updatePost(1, Object.fromEntries(new URL(request.url).searchParams)) // finds unfiltered-write pinned
  return new Response(null, { status: 204 })
}

export async function title(request: Request) {
  const fields = await request.formData()
  await updatePost(1, { title: String(fields.get('title')) })
  return new Response(null, { status: 204 })
}
// The answer of a server that this one asked is no request.
export async function importPost(url: string) {
  const answer = await fetch(url)
  await updatePost(1, await answer.json())
}
