import { permissions, type View } from 'fieldtags/macro'
import type { Generated, Selectable } from 'kysely'
import { z } from 'zod'
import type { is as Is } from './expect.js'

export enum Kind {
  Card = 'card',
  Bank = 'bank',
}
export const Id = z.string().brand('id')
type Id = z.infer<typeof Id>

export const Account = z.object({
  id: Id,
  /** @json account_name @accessor getter */
  name: z.string(),
  friends: z.array(Id),
  limits: z.record(z.string(), z.enum(Kind)),
  pair: z.tuple([Id, z.number()]),
  pay: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal(Kind.Card), /** @pex admin:r */ number: z.string() }),
    z.object({ kind: z.literal(Kind.Bank), bank: Id }),
  ]),
  /** @pex admin:rw,user:w */
  iban: z.string(),
})
export type Account = z.infer<typeof Account>

/** A view of a tagged type is no type to register: the compiler would need it to find itself. */
export type PublicAccount = View<Account, 'user'>

export const Tag = z.object({ label: Id, /** @pex admin:r */ weight: z.number() })
type Tag = z.infer<typeof Tag>

const Hidden = z.object({ open: z.string().optional(), /** @pex admin:r */ shut: z.date() })

export interface PetTable {
  id: Generated<number>
  kind: Kind
  /** @pex admin:r */
  chip: string
}
export type Pet = Selectable<PetTable>

const account = Account.parse({
  id: 'a',
  name: 'Ada',
  friends: ['b'],
  limits: { daily: 'card' },
  pair: ['c', 1],
  pay: { kind: 'bank', bank: 'd' },
  iban: 'SECRET',
})
const hidden = { open: 'yes', shut: new Date() }
export const results = {
  account: permissions<Account>().extract(account, 'user'),
  tag: permissions<Tag>().extract({ label: account.id, weight: 1 }, 'user'),
  hidden: permissions<z.infer<typeof Hidden>>().extract(hidden, 'user'),
  pet: permissions<Pet>().extract({ id: 1, kind: Kind.Card, chip: 'SECRET' }, 'user'),
}
export const facts = results.account.pay
export const expected = { kind: 'bank', bank: 'd' }

declare const is: typeof Is
export function types({ account: seen, tag, hidden: local, pet }: typeof results): void {
  is<PublicAccount>()(seen)
  is<Id>()(seen.id)
  is<Id[]>()(seen.friends)
  is<Kind>()(seen.limits.daily)
  is<[Id, number]>()(seen.pair)
  is<{ kind: Kind.Card } | { kind: Kind.Bank; bank: Id }>()(seen.pay)
  // @ts-expect-error a user can't read it
  void seen.iban
  is<{ label: Id }>()(tag)
  is<{ open?: string }>()(local)
  is<{ id: number; kind: Kind }>()(pet)
}
