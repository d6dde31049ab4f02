import express, { type Request } from 'express'
import { merge } from 'lodash'
import type { Model } from 'mongoose'
import type { DeepPartial, Repository } from 'typeorm'
import { Post as PostModel } from '../models/mongoose'
import { updatePost } from '../models/queries'
import { Post, source } from '../models/typeorm'

class Crud<T extends { id: number }> {
  constructor(private readonly rows: Repository<T>) {}

  async put(id: number, changes: DeepPartial<T>) {
    await this.rows.save({ ...changes, id })
  }
}

const posts = new Crud(source.getRepository(Post))

const updateOne = (model: Model<any>) => async (req: Request) => {
  await model.findByIdAndUpdate(req.params.id, req.body)
}

declare const current: () => Post

export const app = express()
app.put('/', updateOne(PostModel)) // finds unfiltered-write pinned

app.patch('/', async ({ body }) => {
  await posts.put(1, body) // finds unfiltered-write pinned
  await posts.put(1, { title: body.title })

  source.manager.merge(Post, current(), body) // finds unfiltered-write pinned
  merge(current(), body) // finds unfiltered-write pinned
})

app.post('/', async ({ body }) => {
  const withoutToken: Record<string, unknown> = {}
  const withoutPinned: Record<string, unknown> = {}
  for (const [key, value] of Object.entries(body)) {
    if (key !== 'token') withoutToken[key] = value
    if (key !== 'pinned') withoutPinned[key] = value
  }
  await updatePost(1, withoutToken) // finds unfiltered-write pinned
  await updatePost(1, withoutPinned)
})
