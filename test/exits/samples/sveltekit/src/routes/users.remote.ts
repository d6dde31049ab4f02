import { command, query } from '$app/server'
import { findProfile, findUser, updatePost } from '../../../models/queries'
import { PostText, WholePost } from '../../../models/schemas'

export const getUser = query(() => findUser(1)) // finds unfiltered-read passwordHash
export const getProfile = query(() => findProfile(1))

export const replacePost = command(WholePost, async (post) => {
  await updatePost(1, post) // finds unfiltered-write pinned
})
export const editPost = command(PostText, async (post) => {
  await updatePost(1, post)
})
