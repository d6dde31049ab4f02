'use server'
import type { NewPost } from '../../models/drizzle'
import { findProfile, findUser, updatePost } from '../../models/queries'
import { PostText } from '../../models/schemas'

export async function getUser(id: number) {
  return findUser(id) // finds unfiltered-read passwordHash
}

export const getOwner = async () => {
  return { owner: await findUser(1) } // finds unfiltered-read passwordHash as owner.passwordHash
}

export async function getProfile(id: number) {
  return findProfile(id)
}

// Only what is exported can be called from a browser.
async function currentUser() {
  return findUser(1)
}

export async function getName() {
  return (await currentUser()).name
}

// A browser can send anything for an argument, whatever its type says.
export async function savePost(id: number, changes: Pick<NewPost, 'title'>) {
  await updatePost(id, changes) // finds unfiltered-write pinned
}

export async function saveForm(form: FormData) {
  await updatePost(1, Object.fromEntries(form)) // finds unfiltered-write pinned
}

export async function saveText(_state: unknown, form: FormData) {
  await updatePost(1, PostText.parse(Object.fromEntries(form)))
}
