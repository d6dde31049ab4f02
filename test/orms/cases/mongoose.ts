import { type DocumentType, getModelForClass, prop, type Ref } from '@typegoose/typegoose'
import { permissions } from 'fieldtags/macro'
import {
  type HydratedDocument,
  type InferSchemaType,
  model,
  type PopulatedDoc,
  Schema,
  Types,
} from 'mongoose'

interface Card {
  brand: string
  /** @pex admin:r */
  number: string
}

interface User {
  name: string
  /** @pex admin:r */
  note: string
  nicks: Types.Array<string>
  cards: Types.DocumentArray<Card>
  byBank: Types.Map<Card>
  boss?: PopulatedDoc<HydratedDocument<User>>
}

const card = new Schema<Card>({ brand: String, number: String })
const Users = model(
  'User',
  new Schema({
    name: String,
    note: String,
    nicks: [String],
    cards: [card],
    byBank: { type: Map, of: card },
    boss: { type: Schema.Types.ObjectId, ref: 'User' },
  }),
)
const visa = { brand: 'Visa', number: 'SECRET' }
const bossId = new Types.ObjectId()
const stored = {
  name: 'Ada',
  note: 'SECRET',
  nicks: ['A'],
  cards: [visa],
  byBank: { main: visa },
  boss: bossId,
}
const ada = new Users(stored) as unknown as HydratedDocument<User>
const bob = new Users({ name: 'Bob', boss: ada }) as unknown as HydratedDocument<User>
const seen = {
  name: 'Ada',
  nicks: ['A'],
  cards: [{ brand: 'Visa' }],
  byBank: new Map([['main', { brand: 'Visa' }]]),
  boss: bossId,
}

const petSchema = new Schema({
  name: { type: String, required: true },
  /** @pex admin:r */
  chip: String,
  vet: { town: String, /** @pex admin:r */ phone: String },
  shots: [{ kind: String, /** @pex admin:r */ batch: String }],
})
const Pets = model('Pet', petSchema)
const rex = new Pets({
  name: 'Rex',
  chip: 'SECRET',
  vet: { town: 'Bath', phone: 'SECRET' },
  shots: [{ kind: 'a', batch: 'SECRET' }],
})
const seenPet = { name: 'Rex', vet: { town: 'Bath' }, shots: [{ kind: 'a' }] }

class Driver {
  @prop({ type: String }) name?: string
  /** @pex admin:r */
  @prop({ type: String }) licence?: string
}
class Car {
  @prop({ type: String }) make?: string
  @prop({ ref: () => Driver, type: Schema.Types.ObjectId }) driver?: Ref<Driver>
}
const driver = new (getModelForClass(Driver))({ name: 'Ada', licence: 'SECRET' })
const car = new (getModelForClass(Car))({ make: 'Fiat', driver })

export const cases = {
  'a document counts as what it wraps, with its arrays and maps': [
    () => [
      permissions<HydratedDocument<User>>().extract(ada, 'user'),
      permissions<User>().extract(ada, 'user'),
    ],
    [seen, seen],
  ],
  'a lean one has plain objects for maps': [
    () => permissions<User>().extract(stored as never, 'user'),
    seen,
  ],
  'a populated reference is filtered': [
    () => permissions<HydratedDocument<User>>().extract(bob, 'user'),
    { name: 'Bob', nicks: [], cards: [], boss: seen },
  ],
  'tags can stand on the schema': [
    () => [
      permissions<InferSchemaType<typeof petSchema>>().extract(rex, 'user'),
      permissions<typeof rex>().extract(rex, 'user'),
    ],
    [seenPet, seenPet],
  ],
  "Typegoose's Ref is an id or a document": [
    () => permissions<DocumentType<Car>>().extract(car, 'user'),
    { make: 'Fiat', driver: { name: 'Ada' } },
  ],
}
