import { PGlite } from '@electric-sql/pglite'
import { type ExpressionBuilder, Kysely, PostgresDialect, sql } from 'kysely'
import { jsonArrayFrom, jsonBuildObject, jsonObjectFrom } from 'kysely/helpers/postgres'

interface Database {
  person: { id: number; name: string; /** @pex admin:rw */ pin: string }
  guest: { id: number; name: string; pin: string }
}

const client = new PGlite()
const connection = {
  query: (text: string, values: unknown[]) => client.query(text, values),
  release() {},
}
const pool = { connect: async () => connection, end: () => client.close() }
const db = new Kysely<Database>({ dialect: new PostgresDialect({ pool } as never) })
await client.exec(`
  create table person (id int, name text, pin text);
  create table guest (id int, name text, pin text);
  insert into person values (1, 'Ada', 'SECRET');
  insert into guest values (2, 'Bo', 'none');
`)
export const close = () => db.destroy()

export const union = () =>
  db
    .selectFrom('guest')
    .select(['name', 'pin'])
    .unionAll(db.selectFrom('person').select(['name', 'pin']))
    .execute()
export const unionByPlace = () =>
  db
    .selectFrom('guest')
    .select(['id', 'name', 'pin'])
    .unionAll(db.selectFrom('person').select(['id', 'pin', 'name']))
    .execute()
export const builtObject = () =>
  db
    .selectFrom('person')
    .select((eb) => jsonBuildObject({ name: eb.ref('name'), pin: eb.ref('pin') }).as('who'))
    .execute()
export const counted = () =>
  db
    .selectFrom('person')
    .select((eb) => [
      eb.cast<number>(eb.fn.countAll(), 'integer').as('all'),
      eb.fn.max('name').as('last'),
    ])
    .execute()
export const expressions = () =>
  db
    .selectFrom('person')
    .select(({ fn, ref }) => [
      fn<string>('lower', ['name']).as('low'),
      fn<string>('upper', [ref('pin')]).as('loud'),
      sql<string>`upper(pin)`.as('raw'),
    ])
    .execute()
export const scalarSubquery = () =>
  db
    .selectFrom('guest')
    .select((eb) => ['pin', eb.selectFrom('person').select('person.pin').limit(1).as('code')])
    .execute()
const people = (eb: ExpressionBuilder<Database, 'guest'>) =>
  jsonArrayFrom(eb.selectFrom('person').select(['person.name', 'person.pin as code'])).as('people')
export const nestedByHelper = () => db.selectFrom('guest').select('id').select(people).execute()
export const oneNested = () =>
  db
    .selectFrom('guest')
    .select((eb) => jsonObjectFrom(eb.selectFrom('person').selectAll()).as('host'))
    .executeTakeFirstOrThrow()
export const commonTable = () =>
  db
    .with('codes', (qb) => qb.selectFrom('person').select(['id', 'pin as code']))
    .selectFrom('codes')
    .selectAll()
    .execute()
export const derivedTable = () =>
  db
    .selectFrom(db.selectFrom('person').select(['id', 'pin as name']).as('p'))
    .select(['p.id', 'p.name'])
    .execute()
export const conditional = () =>
  db
    .selectFrom('person')
    .select('id')
    .$if(true, (qb) => qb.select('pin as code'))
    .execute()
export const returning = () =>
  db.updateTable('person').set({ id: 1 }).returningAll().executeTakeFirstOrThrow()
export const wholeRow = () =>
  db
    .selectFrom('person')
    .select((eb) => ['id', eb.fn.toJson('person').as('all')])
    .execute()
export const inTransaction = () =>
  db
    .transaction()
    .execute((trx) => trx.selectFrom('person').select(['id', 'pin as code']).execute())

export const rawOpen = async () =>
  (await sql<{ name: string }>`select name from person`.execute(db)).rows
export const rawProtected = async () =>
  (await sql<{ code: string }>`select pin as code from person`.execute(db)).rows
export const aggregated = () =>
  db
    .selectFrom('person')
    .select((eb) => eb.fn.jsonAgg('person').as('all'))
    .execute()

export const expected = {
  union: [{ name: 'Bo' }, { name: 'Ada' }],
  unionByPlace: [{ id: 2 }, { id: 1 }],
  builtObject: [{ who: { name: 'Ada' } }],
  counted: [{ all: 1, last: 'Ada' }],
  expressions: [{ low: 'ada' }],
  scalarSubquery: [{ pin: 'none' }],
  nestedByHelper: [{ id: 2, people: [{ name: 'Ada' }] }],
  oneNested: { host: { id: 1, name: 'Ada' } },
  commonTable: [{ id: 1 }],
  derivedTable: [{ id: 1 }],
  conditional: [{ id: 1 }],
  returning: { id: 1, name: 'Ada' },
  wholeRow: [{ id: 1 }],
  inTransaction: [{ id: 1 }],
  rawOpen: [{ name: 'Ada' }],
  rawProtected: [{}],
  aggregated: [{}],
}
