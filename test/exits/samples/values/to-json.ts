// A response is made by `JSON.stringify`, so a value's `toJSON` decides what leaves.
import express from 'express'
import { model, Schema } from 'mongoose'
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm'
import { source } from '../models/typeorm'

export const app = express()

const Customer = model(
  'Customer',
  new Schema(
    {
      name: String,
      /** @pex admin:rw */
      passwordHash: String,
    },
    {
      toJSON: {
        transform(_document, plain) {
          delete plain.passwordHash
          return plain
        },
      },
    },
  ),
)

app.get('/customers', async (_req, res) => {
  res.json(await Customer.find())
})
app.get('/customers/lean', async (_req, res) => {
  res.json(await Customer.find().lean()) // finds unfiltered-read passwordHash
})

@Entity()
class Clerk {
  @PrimaryGeneratedColumn()
  id!: number

  /** @pex admin:rw */
  @Column()
  passwordHash!: string

  toJSON() {
    const { passwordHash, ...rest } = this
    return rest
  }

  summary() {
    return { id: this.id }
  }

  details() {
    return { ...this, active: true }
  }
}

const findClerk = () => source.getRepository(Clerk).findOneByOrFail({ id: 1 })

app.get('/clerk', async (_req, res) => {
  res.json({ clerk: await findClerk() })
})
app.get('/clerk/summary', async (_req, res) => {
  res.json((await findClerk()).summary())
})
app.get('/clerk/details', async (_req, res) => {
  res.json((await findClerk()).details()) // finds unfiltered-read passwordHash
})
