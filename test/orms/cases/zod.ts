import { permissions, structInfo } from 'fieldtags/macro'
import { z } from 'zod'

/** @roles admin,user */
const Account = z.object({
  name: z.string(),
  /** @pex admin:r */
  iban: z.string(),
  address: z.object({ city: z.string(), /** @pex admin:r */ street: z.string() }),
})
const Note = z.object({ iban: z.string(), by: Account })
const Extended = Account.extend({ age: z.number(), iban: z.string().min(2) })
const Opened = Account.extend({ /** @pex user:r */ iban: z.string() })
const Moved = Account.extend({ address: z.object({ street: z.string().trim() }) })
const Merged = Account.pick({ iban: true, name: true }).merge(z.object({ iban: z.string() }))
const Spread = z.object({ id: z.number(), ...Account.shape })
const Named = z.object({ name: z.string(), code: Account.shape.iban.optional() })
const Changed = Account.transform(({ iban, name }) => ({ code: iban, name }))
const Loose = Account.passthrough().omit({ iban: true })
/** @pex admin:r */
const Closed = Account.pick({ name: true })
const Both = z.object({ closed: Closed, open: Account })
const Payment = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('card'), /** @pex admin:r */ limit: z.string() }),
  z.object({ kind: z.literal('cash'), limit: z.string() }),
])
const page = <Item extends z.ZodTypeAny>(item: Item) =>
  z.object({ items: z.array(item), total: z.number() })
const Page = page(Account)
const Index = z.object({
  byName: z.record(z.string(), Account),
  meta: z.unknown(),
  tags: z.set(z.string()),
})

const ada = { name: 'Ada', iban: 'SECRET', address: { city: 'Bath', street: 'SECRET' } }
const seen = { name: 'Ada', address: { city: 'Bath' } }

export const cases = {
  'an inferred type has the rules of its schema': [
    () => permissions<z.infer<typeof Account>>().extract(ada, 'user'),
    seen,
  ],
  'another schema is free to use the name': [
    () => permissions<z.infer<typeof Note>>().extract({ iban: 'open', by: ada }, 'user'),
    { iban: 'open', by: seen },
  ],
  'a field that is declared again keeps its rule': [
    () => [
      permissions<z.infer<typeof Extended>>().extract({ ...ada, age: 3 }, 'user'),
      permissions<z.input<typeof Merged>>().extract(ada, 'user'),
      permissions<z.infer<typeof Moved>>().extract(ada, 'user'),
    ],
    [{ ...seen, age: 3 }, { name: 'Ada' }, { name: 'Ada', address: {} }],
  ],
  'a new rule replaces it': [
    () => permissions<z.infer<typeof Opened>>().can('user', 'read', 'iban'),
    true,
  ],
  'a spread shape brings its rules': [
    () => permissions<z.infer<typeof Spread>>().fields('user'),
    ['id', 'name', 'address'],
  ],
  'a field under another name takes the rule': [
    () => [
      permissions<z.infer<typeof Named>>().fields('user'),
      permissions<z.output<typeof Changed>>().fields('user'),
    ],
    [['name'], ['name']],
  ],
  'unknown keys never stand in for an omitted field': [
    () => permissions<z.infer<typeof Loose>>().extract({ ...ada, more: 1 }, 'user'),
    { ...seen, more: 1 },
  ],
  'a rule on a constant covers that schema alone': [
    () =>
      permissions<z.infer<typeof Both>>().extract(
        { closed: { name: 'SECRET' }, open: ada },
        'user',
      ),
    { closed: {}, open: seen },
  ],
  'each branch of a union has its own rules': [
    () =>
      permissions<z.infer<typeof Payment>[]>().extract(
        [
          { kind: 'card', limit: 'SECRET' },
          { kind: 'cash', limit: '5' },
        ],
        'user',
      ),
    [{ kind: 'card' }, { kind: 'cash', limit: '5' }],
  ],
  'a schema from a function has the rules of its argument': [
    () => permissions<z.infer<typeof Page>>().extract({ items: [ada], total: 1 }, 'user'),
    { items: [seen], total: 1 },
  ],
  'records, sets and unknown data are followed': [
    () =>
      permissions<z.infer<typeof Index>>().extract(
        { byName: { iban: ada }, meta: { a: 1 }, tags: new Set(['x']) },
        'user',
      ),
    { byName: { iban: seen }, meta: { a: 1 }, tags: new Set(['x']) },
  ],
  'structInfo shows the tags': [
    () => structInfo<z.infer<typeof Extended>>().fields.map(({ name, tags }) => [name, tags.pex]),
    [
      ['name', undefined],
      ['iban', 'admin:r'],
      ['address', undefined],
      ['age', undefined],
    ],
  ],
}
