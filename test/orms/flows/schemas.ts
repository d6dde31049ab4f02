import type { FromSchema } from 'json-schema-to-ts'
import { type InferSchemaType, model, Schema } from 'mongoose'
import * as v from 'valibot'
import { z } from 'zod'

const User = z.object({ name: z.string(), /** @pex admin:rw */ pin: z.string() })
const ada = { name: 'Ada', pin: 'SECRET' }
const Piped = User.pipe(z.object({ name: z.string(), pin: z.string() }))
const Plain = z.object({ name: z.string(), pin: z.string() })
const Picked = Plain.pick({ name: true, /** @pex admin:r */ pin: true })

export const piped = (): z.infer<typeof Piped> => ada
export const taggedInPick = (): z.infer<typeof Picked> => ada
export const parsedByOther = () => Plain.parse(User.parse(ada))
export const safelyParsed = () => User.safeParse(ada).data
export const transformedElsewhere = () =>
  Plain.transform((one) => ({ code: one.pin })).parse(User.parse(ada))

const dated = new Schema({ born: Date, /** @pex admin:r */ pin: String }, { timestamps: true })
const day = new Date(0)
export const nativeDates = (): InferSchemaType<typeof dated> => ({
  born: day,
  pin: 'SECRET',
  createdAt: day,
  updatedAt: day,
})
const virtual = new Schema(
  { name: String, /** @pex admin:r */ pin: String },
  {
    virtuals: {
      code: {
        get() {
          return this.pin
        },
      },
    },
  },
)
const People = model('Person', virtual)
export const virtualField = () => ({ name: new People(ada).name, code: new People(ada).code })

const either = {
  type: 'object',
  properties: { name: { type: 'string' } },
  required: ['name'],
  anyOf: [
    { properties: { town: { type: 'string' } }, required: ['town'] },
    { properties: { /** @pex admin:r */ pin: { type: 'string' } }, required: ['pin'] },
  ],
} as const
export const branchesOfSchema = (): FromSchema<typeof either> => ({ ...ada, town: 'Bath' })

const born = day.toJSON()
const Moved = v.pipe(
  v.object({ pin: v.string() }),
  v.transform((one) => ({ code: one.pin })),
)
export const valibotTransform = () => v.parse(Moved, User.parse(ada))

export const expected = {
  piped: { name: 'Ada' },
  taggedInPick: { name: 'Ada' },
  parsedByOther: { name: 'Ada' },
  safelyParsed: { name: 'Ada' },
  transformedElsewhere: 'untraced-field',
  nativeDates: { born, createdAt: born, updatedAt: born },
  virtualField: { name: 'Ada' },
  branchesOfSchema: { name: 'Ada', town: 'Bath' },
  valibotTransform: 'untraced-field',
}
