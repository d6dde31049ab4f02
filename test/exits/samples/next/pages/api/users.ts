import type { NextApiRequest, NextApiResponse } from 'next'
import { findProfile, findUser, updatePost } from '../../../models/queries'

export default async function handler(req: NextApiRequest, res: NextApiResponse) {
  switch (req.method) {
    case 'GET':
      return res.status(200).json({ response: await findUser(1) }) // finds unfiltered-read passwordHash as response.passwordHash
    case 'POST':
      return res.send(await findUser(1)) // finds unfiltered-read passwordHash
    case 'PUT':
      await updatePost(1, req.body) // finds unfiltered-write pinned
      await updatePost(2, req.query) // finds unfiltered-write pinned
      return res.end(JSON.stringify(await findUser(1))) // finds unfiltered-read passwordHash
    default:
      await updatePost(1, { title: req.body.title })
      return res.json(await findProfile(1))
  }
}
