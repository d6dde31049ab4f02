import { PGlite } from '@electric-sql/pglite'
import { permissions } from 'fieldtags/macro'
import {
  type ColumnType,
  type Generated,
  type Insertable,
  Kysely,
  PostgresDialect,
  type Selectable,
  type Updateable,
} from 'kysely'
import { jsonArrayFrom } from 'kysely/helpers/postgres'

interface PersonTable {
  id: Generated<number>
  name: string
  /** @pex admin:rw */
  note: string
  /** @pex admin:r */
  pin: ColumnType<string, string | undefined, never>
}

interface PetTable {
  id: Generated<number>
  note: string
  owner_id: number
}

const client = new PGlite()
const connection = { query: (text, values) => client.query(text, values), release() {} }
const pool = { connect: async () => connection, end: () => client.close() }
const db = new Kysely<{ person: PersonTable; pet: PetTable }>({
  dialect: new PostgresDialect({ pool } as never),
})
await client.exec(`
  create table person (id serial, name text, note text, pin text);
  create table pet (id serial, note text, owner_id int);
  insert into person values (1, 'Ada', 'SECRET', 'SECRET');
  insert into pet values (7, 'barks', 1);
`)

const both = db.selectFrom('pet').innerJoin('person', 'person.id', 'pet.owner_id')
const people = await db.selectFrom('person').selectAll().execute()
const pets = await db.selectFrom('pet').select(['id', 'note']).execute()
const ofPet = await both.select(['pet.note', 'person.name']).execute()
const ofPerson = await both.select(['pet.id', 'person.note', 'owner_id']).execute()
const renamed = await both
  .select(['pin as code', 'person.note as name', 'pet.note as remark'])
  .execute()
const aliased = await db.selectFrom('person as p').select(['p.id', 'p.pin as code']).execute()
const shadowed = await both.selectAll('pet').select('person.note').execute()
const counted = await db
  .selectFrom('person')
  .select((eb) => ['id', eb.fn.max('pin').as('top')])
  .groupBy('id')
  .execute()
const nested = await db
  .selectFrom('pet')
  .select((eb) => [
    'note',
    jsonArrayFrom(eb.selectFrom('person').select(['name', 'note'])).as('owners'),
  ])
  .execute()
await db.destroy()

type Counted = (typeof counted)[number] & { /** @pex admin:r */ top: string }

export const cases = {
  'a row hides what its table protects': [
    () => [
      permissions<Selectable<PersonTable>>().extract(people, 'user'),
      permissions<typeof people>().extract(people, 'user'),
    ],
    [[{ id: 1, name: 'Ada' }], [{ id: 1, name: 'Ada' }]],
  ],
  'inserts and updates take what may be written': [
    () => [
      permissions<Insertable<PersonTable>>().fields('admin', 'create'),
      permissions<Updateable<PersonTable>>().fields('user', 'update'),
    ],
    [
      ['id', 'name', 'note'],
      ['id', 'name'],
    ],
  ],
  'each table has its own rule for a name': [
    () =>
      permissions<[typeof pets, typeof ofPet, typeof ofPerson, typeof shadowed]>().extract(
        [pets, ofPet, ofPerson, shadowed],
        'user',
      ),
    [
      [{ id: 7, note: 'barks' }],
      [{ name: 'Ada', note: 'barks' }],
      [{ id: 7, owner_id: 1 }],
      [{ id: 7, owner_id: 1 }],
    ],
  ],
  'a renamed column keeps its rule, even under the name of an open one': [
    () => permissions<[typeof renamed, typeof aliased]>().extract([renamed, aliased], 'user'),
    [[{ remark: 'barks' }], [{ id: 1 }]],
  ],
  'an expression takes the tag that it is given': [
    () => permissions<Counted>().extract(counted, 'user'),
    [{ id: 1 }],
  ],
  'rows of a subquery have their own rules': [
    () => permissions<typeof nested>().extract(nested, 'user'),
    [{ note: 'barks', owners: [{ name: 'Ada' }] }],
  ],
}
