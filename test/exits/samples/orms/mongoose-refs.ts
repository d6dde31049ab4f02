import express from 'express'
import { model, Schema } from 'mongoose'

export const Writer = model(
  'Writer',
  new Schema({
    name: String,
    /** @pex admin:r */
    email: String,
  }),
)

const Story = model('Story', new Schema({ by: { type: Schema.Types.ObjectId, ref: 'Writer' } }))

export const app = express().get('/', async (_req, res) => {
  res.json(await Story.findOne().populate('by').lean()) // finds unfiltered-read email as by.email

  res.json(await Story.findOne().populate('by', 'name'))
  res.json(await Story.findOne())
})

app.get('/deleted', async (_req, res) => {
  const [document, plain] = [
    await Writer.findOne().orFail(),
    await Writer.findOne().lean().orFail(),
  ]
  delete document.email
  delete plain.email
  res.json(document) // finds unfiltered-read email
  res.json(plain)
})
