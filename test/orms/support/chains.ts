import fc from 'fast-check'

/**
 * Random chains of type operations on a tagged source. Only the protected field `pin` has the type
 * 'SECRET', so that type marks it under whatever name it ends up.
 */
export const PRELUDE = `import { eq, getTableColumns, relations } from 'drizzle-orm'
import { alias, integer, pgTable, text } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pglite'
import { createInsertSchema, createSelectSchema } from 'drizzle-zod'
import { permissions } from 'fieldtags/macro'
import { z } from 'zod'

interface Written { id: number; name: string; /** @pex admin:r */ pin: 'SECRET' }
interface Twin { id: number; name: string; pin: 'open' }
class Base { pin!: 'SECRET' }
/** @pex admin:r */
class Heir extends Base { /** @pex user:r */ id!: number; /** @pex user:r */ name!: string }
/** @pex admin:r */
type Aliased = { /** @pex user:r */ id: number; /** @pex user:r */ name: string } & Base

const Schema = z.object({ id: z.number(), name: z.string(), /** @pex admin:r */ pin: z.literal('SECRET') })
/** @pex admin:r */
const Ruled = z.object({ /** @pex user:r */ id: z.number(), /** @pex user:r */ name: z.string(), pin: z.literal('SECRET') })
const Bare = z.object({ /** @pex user:r */ id: z.number(), /** @pex user:r */ name: z.string(), pin: z.literal('SECRET') })
/** @pex admin:r */
type Inferred = z.infer<typeof Bare>
const TwinSchema = z.object({ id: z.number(), name: z.string(), pin: z.literal('open') })

const users = pgTable('users', {
  id: integer().primaryKey(),
  name: text().notNull(),
  /** @pex admin:r */
  pin: text({ enum: ['SECRET'] }).notNull(),
})
const twins = pgTable('twins', {
  id: integer().references(() => users.id),
  name: text().notNull(),
  pin: text({ enum: ['open'] }).notNull(),
})
const links = relations(twins, ({ one }) => ({ user: one(users) }))
const db = drizzle.mock({ schema: { users, twins, links } })

type Flat<T> = { [K in keyof T]: T[K] } & {}
type Listed<T> = { [K in keyof T & string]: T[K] }
type Deep<T> = T extends object ? { [K in keyof T]?: Deep<T[K]> } : T
type Rename<T, From, To extends string> = { [K in keyof T as K extends From ? To : K]: T[K] }
type Swap<T> = { [K in keyof T as K extends 'pin' ? 'name' : K extends 'name' ? 'pin' : K]: T[K] }
type Prefixed<T> = { [K in keyof T & string as \`x_\${K}\`]: T[K] }
type NoNumbers<T> = { [K in keyof T as T[K] extends number ? never : K]: T[K] }
type Joined<U> = (U extends unknown ? (one: U) => void : never) extends (all: infer I) => void ? I : never
type Pieces<T> = Joined<{ [K in keyof T]-?: Record<K, T[K]> }[keyof T]>
type Entries<T> = { [K in keyof T]-?: [K, T[K]] }[keyof T]
type FromEntries<E> = { [One in E & [PropertyKey, unknown] as One[0]]: One[1] }
type Unbox<T> = T extends { item: infer Item } ? Item : never
type Taken<T> = T extends { pin: infer Pin } ? { code: Pin } : T
type Merge<A, B> = { [K in keyof A | keyof B]: K extends keyof B ? B[K] : K extends keyof A ? A[K] : never }
type Some<T, K> = { [P in Extract<keyof T, K>]: T[P] }
type Through<T, Names> = { [K in keyof Names]: T[Names[K] & keyof T] }
`

const LANGUAGE = [
  'Partial<$>',
  'Required<$>',
  'Readonly<$>',
  'NonNullable<$ | null>',
  "Omit<$, 'id'>",
  "Omit<$, 'name'>",
  "Some<$, 'pin' | 'id'>",
  'Flat<$>',
  'Listed<$>',
  'Deep<$>',
  'NoNumbers<$>',
  'Pieces<$>',
  'FromEntries<Entries<$>>',
  "Rename<$, 'pin', 'code'>",
  "Rename<$, 'pin', 'name'>",
  'Swap<$>',
  'Prefixed<$>',
  'Taken<$>',
  "Through<$, { code: 'pin'; name: 'name' }>",
  '$ & { extra: number }',
  'Flat<$ & { extra: number }>',
  "Flat<Omit<Twin, 'pin'> & $>",
  'Merge<Twin, $>',
  "Omit<$, 'pin'> & { pin: $['pin' & keyof $] }",
  "Omit<Some<$, 'pin' | 'id'> & Record<string, unknown>, 'pin'>",
  '$ | Twin',
  '$[][number]',
  '[Twin, $][1]',
  'Awaited<Promise<$>>',
  'ReturnType<() => $>',
  'Unbox<{ item: $ }>',
  "Flat<{ item: $ }>['item']",
  '{ inner: $ }',
  'Record<string, $>',
]

const ZOD = [
  '$.partial()',
  '$.required()',
  '$.omit({ id: true })',
  '$.pick({ pin: true, name: true })',
  '$.loose()',
  '$.extend({ extra: z.number() })',
  "$.extend({ pin: z.literal('SECRET') })",
  'TwinSchema.extend($.shape)',
  'z.object({ ...TwinSchema.shape, ...$.shape })',
  'z.object({ ...$.shape, code: $.shape.pin })',
  'z.object({ name: $.shape.pin, pin: $.shape.pin, id: z.number() })',
  'z.object({ inner: $ }).shape.inner',
  'z.array($).element',
  '$.optional().unwrap()',
]

const ZOD_ENDS = [
  '$',
  '$.readonly()',
  'z.array($)',
  'z.union([TwinSchema, $])',
  'z.intersection($, z.object({ more: z.string() }))',
  'z.lazy(() => $)',
  'z.record(z.string(), $)',
  'z.object({ twin: TwinSchema, one: $.nullable() })',
  '$.transform((value) => ({ ...value, extra: 1 }))',
  '$.transform(({ pin }) => ({ code: pin }))',
  '$.transform((value) => ({ name: value.pin }))',
  '$.transform(({ name: _, ...rest }) => rest)',
  '$.loose().omit({ pin: true })',
]

const SCHEMAS = [
  'Schema',
  'Ruled',
  'createSelectSchema(users)',
  'createInsertSchema(users)',
  "createSelectSchema(users, { pin: z.literal('SECRET') })",
]

const QUERIES = [
  'db.select().from(users)',
  'db.select({ pin: users.pin, id: users.id }).from(users)',
  'db.select({ name: users.pin, pin: twins.pin }).from(users).innerJoin(twins, eq(users.id, twins.id))',
  'db.select().from(twins).leftJoin(users, eq(users.id, twins.id))',
  'db.select({ ...getTableColumns(twins), ...getTableColumns(users) }).from(users)',
  "db.select().from(alias(users, 'other'))",
  "db.select().from(db.select({ code: users.pin }).from(users).as('inner'))",
  'db.select({ nested: { code: users.pin } }).from(users)',
  'db.delete(users).returning()',
  'db.query.users.findMany()',
  'db.query.users.findMany({ columns: { pin: true } })',
  'db.query.twins.findMany({ columns: { pin: true }, with: { user: { columns: { id: false } } } })',
]

const pick = (list) => fc.constantFrom(...list)
const steps = (list, maxLength) => fc.array(pick(list), { maxLength, size: 'max' })

/** Writes a chain as declarations, one for each step, and ends in the type `NAME`. */
function chained(name, start, values, last, operations) {
  const lines = []
  const step = (keyword, previous, operation) => {
    const next = `${name}_${lines.length}`
    lines.push(`${keyword} ${next} = ${operation.replaceAll('$', previous)}`)
    return next
  }
  const value = values.reduce((previous, operation) => step('const', previous, operation), start)
  const type = [last, ...operations].reduce(
    (previous, operation) => step('type', previous, operation),
    value,
  )
  return [...lines, `type ${name} = ${type}`].join('\n')
}

const chain = fc.oneof(
  fc
    .tuple(
      pick([
        'Written',
        'Heir',
        'Aliased',
        'Inferred',
        'typeof users.$inferSelect',
        'typeof users.$inferInsert',
      ]),
      steps(LANGUAGE, 4),
    )
    .map(
      ([start, operations]) =>
        (name) =>
          `type ${name}_ = ${start}\n${chained(name, `${name}_`, [], '$', operations)}`,
    ),
  fc
    .tuple(
      pick(SCHEMAS),
      steps(ZOD, 3),
      pick(ZOD_ENDS),
      pick(['z.infer', 'z.input']),
      steps(LANGUAGE, 2),
    )
    .map(
      ([start, middle, end, side, operations]) =>
        (name) =>
          chained(name, '', [start, ...middle, end], `${side}<typeof $>`, operations),
    ),
  fc.tuple(pick(QUERIES), steps(LANGUAGE, 3)).map(
    ([query, operations]) =>
      (name) =>
        chained(name, '', [query], 'Awaited<typeof $>[number]', operations),
  ),
)

export function chains(seed, count) {
  return fc
    .sample(chain, { seed, numRuns: count })
    .map((write, at) => ({ name: `Chain${at}`, text: write(`Chain${at}`) }))
}
