import { type NextRequest, NextResponse } from 'next/server'
import { findProfile, findUser, listUsers, updatePost } from '../../../../models/queries'
import { PostText } from '../../../../models/schemas'

export async function GET(request: NextRequest) {
  if (request.nextUrl.searchParams.has('short')) return NextResponse.json(await findProfile(1))
  return NextResponse.json({ users: await listUsers() }) // finds unfiltered-read passwordHash as users[].passwordHash
}

export const POST = async () => {
  return new NextResponse(JSON.stringify(await findUser(1)), { status: 201 }) // finds unfiltered-read passwordHash
}

export async function PUT(request: NextRequest) {
  await updatePost(1, await request.json()) // finds unfiltered-write pinned
  await updatePost(2, Object.fromEntries(request.nextUrl.searchParams)) // finds unfiltered-write pinned
  return Response.json(await findUser(1)) // finds unfiltered-read passwordHash
}

export async function PATCH(request: NextRequest) {
  await updatePost(1, PostText.parse(await request.json()))
  return NextResponse.json({ ok: true })
}
