import { eq } from 'drizzle-orm'
import { alias, integer, pgTable, text } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pglite'
import { permissions } from 'fieldtags/macro'
import type { Kysely } from 'kysely'
import { z } from 'zod'

/** @derive owner: id == who.id */
const users = pgTable('users', {
  id: integer().notNull(),
  /** @pex owner:r */
  email: text().notNull(),
})
const posts = pgTable('posts', { id: integer().notNull() })
const boss = alias(users, 'boss')

const db = drizzle.mock({ schema: { users, posts } })
const whole = db.query.users.findMany()
const copied = db.select({ id: users.id, mail: users.email }).from(users)
const mixed = db
  .select({ id: posts.id, email: users.email })
  .from(users)
  .innerJoin(posts, eq(posts.id, users.id))
const selfJoined = db
  .select({ id: boss.id, email: users.email })
  .from(users)
  .innerJoin(boss, eq(boss.id, users.id))
const renamed = db.select({ userId: users.id, email: users.email }).from(users)
const idless = db.select({ email: users.email }).from(users)

/** @derive owner: id == who.id */
interface PersonTable {
  id: number
  /** @pex owner:r */
  email: string
}
declare const tables: Kysely<{ person: PersonTable; pet: { id: number } }>
const ofPerson = () =>
  tables.selectFrom(['person', 'pet']).select(['person.id', 'person.email']).execute()
const ofPet = () =>
  tables.selectFrom(['person', 'pet']).select(['pet.id', 'person.email']).execute()
const ofTwo = () =>
  tables.selectFrom(['person', 'person as other']).select(['other.id', 'person.email']).execute()

const Plain = z.object({ id: z.number(), /** @pex owner:r */ email: z.string() })
/** @derive owner: id == who.id */
const Owned = Plain.partial()
/** @derive owner: id == who.id */
type Aliased = z.infer<typeof Plain>

const row = { id: 1, userId: 1, email: 'a@b', mail: 'a@b' }
/** Whether the row's owner, a stranger, and a stranger who claims the role get the address. */
const who = ({ stringify }) =>
  [1, 2]
    .map((id) => stringify([row], { id, roles: [] }))
    .concat(stringify([row], 'owner'))
    .map((text) => text.includes('@'))
const OWNER = [true, false, false]
const NOBODY = [false, false, false]

export const cases = {
  'a row knows its owner': [
    () => [
      who(permissions<typeof users.$inferSelect>()),
      who(permissions<Awaited<typeof whole>>()),
      who(permissions<Awaited<typeof copied>>()),
    ],
    [OWNER, OWNER, OWNER],
  ],
  'its id may have another name': [() => who(permissions<Awaited<typeof renamed>>()), OWNER],
  "another row's id, or none, makes nobody an owner": [
    () => [
      who(permissions<Awaited<typeof mixed>>()),
      who(permissions<Awaited<typeof selfJoined>>()),
      who(permissions<Awaited<typeof idless>>()),
    ],
    [NOBODY, NOBODY, NOBODY],
  ],
  'the same holds for the joins of Kysely': [
    () => [
      who(permissions<Awaited<ReturnType<typeof ofPerson>>>()),
      who(permissions<Awaited<ReturnType<typeof ofPet>>>()),
      who(permissions<Awaited<ReturnType<typeof ofTwo>>>()),
    ],
    [OWNER, NOBODY, NOBODY],
  ],
  'a constant or an alias can say who the owner is': [
    () => [who(permissions<z.infer<typeof Owned>>()), who(permissions<Aliased>())],
    [OWNER, OWNER],
  ],
}
