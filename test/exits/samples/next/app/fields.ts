'use server'

import { updatePost } from '../../models/queries'

const TITLE = 'title'

export async function saveField(field: 'title', value: string) {
  await updatePost(1, { [field]: value }) // finds unfiltered-write pinned
  await updatePost(1, { [TITLE]: value })
}

const authed =
  <Input>(action: (input: Input) => Promise<void>) =>
  async (input: Input) =>
    action(input)

export const rename = authed(async (input: { title: string }) => {
  await updatePost(1, input) // finds unfiltered-write pinned
  await updatePost(1, { title: input.title })
})
