// oxlint-disable no-explicit-any
import { Controller, Patch, Req, Res } from '@nestjs/common'
import express from 'express'
import { findProfile, findUser, updatePost } from '../models/queries'

async function show(req: any, res: any) {
  await updatePost(1, req.body) // finds unfiltered-write pinned
  await updatePost(1, req.user.draft)
  res.status(200).json(await findUser(1)) // finds unfiltered-read passwordHash
  res.json(await findProfile(1))
}

export const app = express().patch('/', show)

// No route is given this function.
export async function report(req: any, res: any) {
  await updatePost(1, req.body)
  res.json(await findUser(1))
}

@Controller()
export class UntypedController {
  @Patch()
  async update(@Req() request: any, @Res() response: any) {
    await updatePost(1, request.body) // finds unfiltered-write pinned
    response.send(await findUser(1)) // finds unfiltered-read passwordHash
  }
}
