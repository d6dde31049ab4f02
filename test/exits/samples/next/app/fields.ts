'use server'

import { updatePost } from '../../models/queries'

const TITLE = 'title'

export async function saveField(field: 'title', value: string) {
  await updatePost(1, { [field]: value }) // finds unfiltered-write pinned
  await updatePost(1, { [TITLE]: value })
}
