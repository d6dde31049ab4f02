import { Controller, Get } from '@nestjs/common'
import express from 'express'
import { from, map, tap } from 'rxjs'
import { findProfile, findUser } from '../models/queries'

const findNamed = (): Promise<{ name: string }> => findUser(1)

@Controller()
export class StreamsController {
  @Get('whole')
  whole() {
    const named = from(findNamed()).pipe(tap(console.log))
    return named.pipe(map((data) => ({ data }))) // finds unfiltered-read passwordHash as data.passwordHash
  }

  @Get('name')
  name() {
    return from(findUser(1)).pipe(map(({ name }) => ({ name })))
  }
}

class Conflict extends Error {
  constructor(readonly details: unknown) {
    super('Taken')
  }
}

async function refuseWith(load: (id: number) => Promise<object>) {
  throw new Conflict(await load(1))
}

export const app = express().post('/', async (_req, res) => {
  try {
    await refuseWith(findUser)
  } catch (error) {
    if (error instanceof Conflict) res.json(error.details) // finds unfiltered-read passwordHash
  }
  try {
    await refuseWith(findProfile)
  } catch (error) {
    if (error instanceof Conflict) res.json(error.details)
  }
})
