import { diceFor } from '../../support/dice.ts'

// Seeded queries on two tables with the same columns, of which only `users.pin` is protected and holds the marker.

const DATABASE = `const client = new PGlite()
await client.exec(\`
  create table users (id int, name text, pin text);
  create table guests (id int, name text, pin text);
  insert into users values (1, 'Ada', 'SECRET');
  insert into guests values (1, 'Bo', 'none');
\`)
export const close = () => client.close()
`

export const DRIZZLE = `import { PGlite } from '@electric-sql/pglite'
import { count, eq, getTableColumns, max, relations, sql } from 'drizzle-orm'
import { alias, integer, pgTable, text, unionAll } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pglite'
const users = pgTable('users', { id: integer().notNull(), name: text().notNull(), /** @pex admin:rw */ pin: text().notNull() })
const guests = pgTable('guests', { id: integer().notNull(), name: text().notNull(), pin: text().notNull() })
const ofGuests = relations(guests, ({ one }) => ({ host: one(users, { fields: [guests.id], references: [users.id] }) }))
${DATABASE}const db = drizzle(client, { schema: { users, guests, ofGuests } })
`

export const KYSELY = `import { PGlite } from '@electric-sql/pglite'
import { Kysely, PostgresDialect, sql } from 'kysely'
import { jsonArrayFrom, jsonBuildObject, jsonObjectFrom } from 'kysely/helpers/postgres'
interface Database {
  users: { id: number; name: string; /** @pex admin:rw */ pin: string }
  guests: { id: number; name: string; pin: string }
}
${DATABASE}const connection = { query: (text: string, values: unknown[]) => client.query(text, values), release() {} }
const db = new Kysely<Database>({ dialect: new PostgresDialect({ pool: { connect: async () => connection } } as never) })
`

const TABLES = ['users', 'guests']
const COLUMNS = ['name', 'pin']

function drizzleQuery({ pick, chance }) {
  const lines = []
  const declare = (value) => `part${lines.push(`const part${lines.length + 1} = ${value}`)}`
  const plain = () => {
    const table = pick(TABLES)
    const column = (name) =>
      pick([`${table}.${name}`, `sql<string>\`\${${table}.${pick(COLUMNS)}}\`.as('${name}')`])
    return `db.select({ id: ${table}.id, name: ${column('name')}, pin: ${column('pin')} }).from(${table})`
  }
  const source = () =>
    pick([
      () => pick(TABLES),
      () => pick(TABLES),
      () => declare(`alias(${pick(TABLES)}, 'as${lines.length}')`),
      () => declare(`${plain()}.as('sub${lines.length}')`),
      () => declare(`unionAll(${plain()}, ${plain()}).as('both${lines.length}')`),
    ])()
  const from = source()
  const other = chance(0.4) ? declare(`alias(${pick(TABLES)}, 'other')`) : undefined
  const column = () => `${pick([from, other ?? from])}.${pick(COLUMNS)}`
  const value = () =>
    pick([
      column,
      column,
      () => `sql<string>\`upper(\${${column()}})\``,
      () => `sql<string>\`\${${column()}} || \${${column()}}\`.mapWith(String)`,
      () => `sql<string>\`(select t.${pick(COLUMNS)} from ${pick(TABLES)} t limit 1)\``,
      () =>
        ((table) =>
          `sql<string>\`(\${db.select({ one: ${table}.${pick(COLUMNS)} }).from(${table}).limit(1)})\``)(
          pick(TABLES),
        ),
      () => `sql<number>\`(select count(*)::int from \${${pick(TABLES)}})\``,
      () => `{ inner: ${column()} }`,
      () => `sql\`(select json_agg(t) from ${pick(TABLES)} t)\``,
    ])()
  const joined = other
    ? `.${pick(['innerJoin', 'leftJoin'])}(${other}, eq(${other}.id, ${from}.id))`
    : ''
  const table = pick(TABLES)
  const query = pick([
    () => `db.select({ name: ${value()}, pin: ${value()} }).from(${from})${joined}`,
    () =>
      `db.select({ a: ${value()}, b: ${value()} }).from(${from})${joined}.where(eq(${from}.id, 1))`,
    () => `db.select().from(${from})${joined}`,
    () =>
      `db.select({ ...getTableColumns(${table}), extra: ${table}.${pick(COLUMNS)} }).from(${table})`,
    () => `db.select({ all: count(), top: max(${column()}) }).from(${from})${joined}`,
    () => `${plain()}.${pick(['union', 'unionAll'])}(${plain()})`,
    () =>
      `db.update(${table}).set({ id: 1 }).returning(${pick(['', `{ code: ${table}.${pick(COLUMNS)} }`])})`,
    () =>
      `db.query.guests.findMany({ with: { host: ${pick(['true', `{ columns: { ${pick(COLUMNS)}: true } }`, `{ columns: { id: true }, extras: (row) => ({ x: sql<string>\`upper(\${row.${pick(COLUMNS)}})\`.as('x') }) }`])} } })`,
  ])()
  return [
    ...lines,
    `return ${pick([`await ${query}`, `(await ${query})[0]`, `{ rows: await ${query} }`, `(await ${query}).map((row) => ({ ...row }))`])}`,
  ]
}

function kyselyQuery({ pick, chance }) {
  const plain = (builder) =>
    `${builder}.selectFrom('${pick(TABLES)} as s').select(['s.id', 's.${pick(COLUMNS)} as name', 's.${pick(COLUMNS)} as pin'])`
  const from = pick([
    () => `db.selectFrom('${pick(TABLES)} as t')`,
    () => `db.selectFrom(${plain('db')}.as('t'))`,
    () => `db.with('t', (qb) => ${plain('qb')}).selectFrom('t')`,
    () => `db.selectFrom((eb) => ${plain('eb')}.unionAll(${plain('db')}).as('t'))`,
  ])()
  const other = chance(0.4) ? pick(TABLES) : undefined
  const column = () => `${pick(['t', other ?? 't'])}.${pick(COLUMNS)}`
  const value = (name) =>
    pick([
      () => `'${column()} as ${name}'`,
      () => `'${column()} as ${name}'`,
      () => `eb.ref('${column()}').as('${name}')`,
      () => `eb.fn<string>('upper', ['${column()}']).as('${name}')`,
      () => `eb.fn.coalesce('${column()}', '${column()}').as('${name}')`,
      () => `sql<string>\`upper(${column()})\`.as('${name}')`,
      () => `sql<string>\`upper(\${sql.ref('${column()}')})\`.as('${name}')`,
      () => `eb.case().when('t.id', '=', 1).then(eb.ref('${column()}')).end().as('${name}')`,
      () =>
        `jsonBuildObject({ one: eb.ref('${column()}'), two: eb.ref('${column()}') }).as('${name}')`,
      () => `${pick(['jsonArrayFrom', 'jsonObjectFrom'])}(${plain('eb')}).as('${name}')`,
      () =>
        `eb.selectFrom('${pick(TABLES)} as s').select('s.${pick(COLUMNS)}').limit(1).as('${name}')`,
    ])()
  const joined = from + (other ? `.innerJoin('${other}', '${other}.id', 't.id')` : '')
  const query = pick([
    () => `${joined}.select((eb) => [${value('name')}, ${value('pin')}])`,
    () =>
      `${joined}.select((eb) => [${value('a')}]).select((eb) => [${value('b')}]).where('t.id', '=', 1)`,
    () => `${joined}.selectAll('${pick(['t', other ?? 't'])}')`,
    () => `${joined}.select(['${column()}'])`,
    () =>
      `${joined}.select((eb) => [eb.fn.countAll<number>().as('all'), eb.fn.max('${column()}').as('top')])`,
    () => `${plain('db')}.unionAll(${plain('db')})`,
    () =>
      `db.updateTable('${pick(TABLES)}').set({ id: 1 }).${pick(['returningAll()', `returning(['${pick(COLUMNS)} as code'])`])}`,
  ])()
  return [
    `return ${pick([`${query}.execute()`, `${query}.executeTakeFirstOrThrow()`, `{ rows: await ${query}.execute() }`])}`,
  ]
}

const queries = (write) => (seed, count) => {
  const dice = diceFor(seed)
  return Array.from(
    { length: count },
    (_, at) => `export async function query${at}() {\n  ${write(dice).join('\n  ')}\n}\n`,
  )
}

export const drizzleQueries = queries(drizzleQuery)
export const kyselyQueries = queries(kyselyQuery)
