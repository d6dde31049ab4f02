import { type Actions, fail, type ServerLoad } from '@sveltejs/kit'
import { findProfile, findUser, listUsers, updatePost } from '../../../../models/queries'
import { PostText } from '../../../../models/schemas'

export const load = (async ({ url }) => {
  if (url.searchParams.has('short')) return { profile: await findProfile(1) }
  // A promise in the result is streamed to the browser.
  return { users: listUsers() } // finds unfiltered-read passwordHash
}) satisfies ServerLoad

export const actions: Actions = {
  show: async () => {
    return { user: await findUser(1) } // finds unfiltered-read passwordHash
  },
  async register() {
    return fail(409, { taken: await findUser(1) }) // finds unfiltered-read passwordHash
  },
  save: async ({ request }) => {
    await updatePost(1, Object.fromEntries(await request.formData())) // finds unfiltered-write pinned
  },
  saveText: async ({ request }) => {
    await updatePost(1, PostText.parse(Object.fromEntries(await request.formData())))
    return { name: (await findUser(1)).name }
  },
}

// SvelteKit calls no export that starts with an underscore.
export const _owner = () => findUser(1)
